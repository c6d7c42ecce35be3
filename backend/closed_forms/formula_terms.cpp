#include "backend/closed_forms/formula_terms.hpp"

#include <algorithm>
#include <ranges>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace ctc::backend {
namespace {

using namespace core;

constexpr unsigned largest_exponent_tried = 32;

// A mask has a case for each set of them that may be large.
constexpr std::size_t most_powers_tried = 4;

class FormulaWriter {
 public:
  FormulaWriter(Program& program, const Algebra& algebra, const std::set<AtomId>& needed)
      : program_(program), algebra_(algebra), needed_(needed) {}

  std::optional<TermId> run(const Polynomial& formula) {
    if (!rank_leaves(formula)) return std::nullopt;
    try {
      const TermId body = write(formula);
      return program_.let(bindings_, body);
    } catch (const TooComplex&) {
      return std::nullopt;
    }
  }

 private:
  /// The atoms of one polynomial that stand as 0 where its value does not depend on them.
  using Masks = std::map<AtomId, TermId>;

  /// A polynomial whose atoms are being taken in turn.
  struct Masking {
    const Polynomial& formula;
    Masks masks{};
    std::map<AtomId, TermId> is_large{};  ///< Of the powers that a mask has asked about.
  };

  TermId binary(Primitive primitive, TermId left, TermId right) {
    return program_.operation(primitive, {left, right});
  }

  TermId choice(TermId number, TermId if_zero, TermId otherwise) {
    return program_.add(Match{number, if_zero, program_.fresh(Type()), otherwise});
  }

  /// Ranks each leaf that may not be needed above its guards, unless they go round in a circle.
  bool rank_leaves(const Polynomial& formula) {
    std::set<AtomId> waiting = algebra_.leaves_of(formula);
    std::erase_if(waiting, [&](AtomId leaf) { return needed_.contains(leaf); });
    const auto is_waiting = [&](AtomId leaf) { return waiting.contains(leaf); };
    while (!waiting.empty()) {
      const auto next = std::ranges::find_if(waiting, [&](AtomId leaf) {
        return std::ranges::none_of(algebra_.guards_of(leaf), is_waiting);
      });
      if (next == waiting.end()) return false;
      ranks_.emplace(*next, ranks_.size() + 1);
      waiting.erase(next);
    }
    return true;
  }

  [[nodiscard]] std::size_t rank_of(AtomId id) const {
    std::size_t rank = 0;
    for (const AtomId leaf : algebra_.outer_leaves_of(id)) {
      if (ranks_.contains(leaf)) rank = std::max(rank, ranks_.at(leaf));
    }
    return rank;
  }

  [[nodiscard]] bool is_power(AtomId id) const { return algebra_[id].kind == Atom::Kind::Power; }

  [[nodiscard]] bool is_needed(AtomId id) const {
    return !is_power(id) && std::ranges::includes(needed_, algebra_.leaves_of(id));
  }

  /// An atom may spare a leaf in it, so it goes before that.
  [[nodiscard]] auto turn_of(AtomId id) const {
    const Atom::Kind kind = algebra_[id].kind;
    return std::tuple(!is_needed(id), rank_of(id),
                      kind == Atom::Kind::Variable || kind == Atom::Kind::Call, is_power(id), id);
  }

  [[nodiscard]] Monomial in_turn(Monomial factors) const {
    std::ranges::sort(factors, {}, [&](AtomId id) { return turn_of(id); });
    return factors;
  }

  [[nodiscard]] Monomial with_powers_last(Monomial factors) const {
    std::ranges::sort(factors, {}, [&](AtomId id) { return std::pair(is_power(id), turn_of(id)); });
    return factors;
  }

  /// The other atoms of the products that have `id` as a factor.
  static std::set<AtomId> beside(AtomId id, const Polynomial& formula) {
    std::set<AtomId> others;
    for (const auto& [monomial, coefficient] : formula.terms()) {
      if (std::ranges::count(monomial, id) > 0) others.insert(monomial.begin(), monomial.end());
    }
    others.erase(id);
    return others;
  }

  [[nodiscard]] std::set<AtomId> before(AtomId id, const Polynomial& formula) const {
    std::set<AtomId> earlier = beside(id, formula);
    std::erase_if(earlier, [&](AtomId other) { return turn_of(id) < turn_of(other); });
    return earlier;
  }

  using Coefficients = std::map<Monomial, Polynomial>;

  /// The coefficients, in the `known` atoms, of the products of the others that have `id` in them.
  static Coefficients coefficients_of(AtomId id, const Polynomial& formula,
                                      const std::set<AtomId>& known) {
    Coefficients coefficients;
    for (const auto& [monomial, coefficient] : formula.terms()) {
      if (std::ranges::count(monomial, id) == 0) continue;
      Monomial inside;
      Monomial rest;
      for (const AtomId factor : monomial)
        (known.contains(factor) ? inside : rest).push_back(factor);
      coefficients[rest].add(inside, coefficient);
    }
    return coefficients;
  }

  /// A product spares its later factors by itself. That leaves terms that can cancel, and powers
  /// that can be 0, which come last in it.
  [[nodiscard]] bool calls_for_mask(AtomId id, const Polynomial& formula,
                                    const std::set<AtomId>& known) const {
    const auto can_cancel = [](const auto& entry) {
      return !entry.second.has_no_negative_coefficient() &&
             !(0 - entry.second).has_no_negative_coefficient();
    };
    const auto can_be_zero = [&](AtomId other) {
      return is_power(other) && algebra_[other].operands[0].as_integer().value_or(0) <= 0;
    };
    return std::ranges::any_of(coefficients_of(id, formula, known), can_cancel) ||
           std::ranges::any_of(known, can_be_zero);
  }

  TermId unless_all_vanish(const Coefficients& coefficients, TermId value, const Masks& masks) {
    const TermId zero = program_.numeral(0);
    TermId result = zero;
    for (const auto& [rest, coefficient] : coefficients) {
      const auto [added, taken, denominator] = fraction_of(coefficient, masks);
      result = choice(binary(Primitive::NotEqual, added.value_or(zero), taken.value_or(zero)),
                      result, value);
    }
    return result;
  }

  /// Each of `powers` is known where it is small, and an unknown where it is large.
  TermId by_sizes(AtomId id, TermId value, const std::set<AtomId>& known,
                  std::span<const AtomId> powers, Masking& masking) {
    if (powers.empty())
      return unless_all_vanish(coefficients_of(id, masking.formula, known), value, masking.masks);
    std::set<AtomId> fewer = known;
    fewer.erase(powers.front());
    const TermId test = is_large(powers.front(), masking);
    const TermId if_small = by_sizes(id, value, known, powers.subspan(1), masking);
    return choice(test, if_small, by_sizes(id, value, fewer, powers.subspan(1), masking));
  }

  /// `value`, or 0 where the `known` atoms show that the formula does not depend on `id`.
  TermId masked(AtomId id, TermId value, const std::set<AtomId>& known, Masking& masking) {
    Monomial powers = in_turn({known.begin(), known.end()});
    std::erase_if(powers, [&](AtomId other) { return !is_power(other); });
    if (powers.size() > most_powers_tried) throw TooComplex();
    return program_.named(by_sizes(id, value, known, powers, masking), bindings_);
  }

  /// Asking needs the power's operands, so the answer is masked as the power is.
  TermId is_large(AtomId power, Masking& masking) {
    if (const auto asked = masking.is_large.find(power); asked != masking.is_large.end())
      return asked->second;
    const auto exceeds = [&](std::size_t operand, unsigned bound) {
      return binary(Primitive::Greater, write(algebra_[power].operands[operand]),
                    program_.numeral(bound));
    };
    const TermId is_long = exceeds(1, largest_exponent_tried);
    const TermId answer =
        program_.named(choice(is_long, program_.numeral(0), exceeds(0, 1)), bindings_);
    return masking.is_large[power] = masked(power, answer, before(power, masking.formula), masking);
  }

  Masks masks_for(const Polynomial& formula) {
    const std::set<AtomId> atoms = formula.atoms();
    Masking masking{formula};
    const auto mask = [&](AtomId id, TermId value, const std::set<AtomId>& known) {
      return calls_for_mask(id, formula, known) ? masked(id, value, known, masking) : value;
    };
    for (const AtomId id : in_turn({atoms.begin(), atoms.end()})) {
      if (!is_needed(id)) masking.masks[id] = mask(id, write(id), before(id, formula));
    }
    // A power may be huge, so it waits for the atoms after it too.
    Masks masks = masking.masks;
    for (auto& [id, value] : masks) {
      if (is_power(id) && beside(id, formula) != before(id, formula))
        value = mask(id, value, beside(id, formula));
    }
    return masks;
  }

  /// What is added less what is taken away, over a common denominator.
  struct Fraction {
    std::optional<TermId> added;
    std::optional<TermId> taken;
    mpz_class denominator = 1;
  };

  Fraction fraction_of(const Polynomial& formula, const Masks& masks) {
    Fraction fraction;
    for (const auto& [monomial, coefficient] : formula.terms())
      fraction.denominator = lcm(fraction.denominator, coefficient.get_den());
    for (const auto& [monomial, coefficient] : formula.terms()) {
      const TermId term =
          product(with_powers_last(monomial),
                  mpq_class(abs(coefficient) * fraction.denominator).get_num(), masks);
      auto& side = coefficient > 0 ? fraction.added : fraction.taken;
      side = side ? binary(Primitive::Add, term, *side) : term;
    }
    return fraction;
  }

  TermId write(const Polynomial& formula) {
    const auto [added, taken, denominator] = fraction_of(formula, masks_for(formula));
    TermId result = added.value_or(program_.numeral(0));
    if (taken) result = binary(Primitive::Subtract, result, *taken);
    return denominator == 1 ? result
                            : binary(Primitive::Divide, result, program_.numeral(denominator));
  }

  /// A factor that is 0 spares those after it.
  TermId product(const Monomial& factors, const mpz_class& coefficient, const Masks& masks) {
    if (factors.empty()) return program_.numeral(coefficient);
    const auto factor = [&](AtomId id) { return masks.contains(id) ? masks.at(id) : write(id); };
    TermId result = factor(factors.back());
    for (const AtomId id : factors | std::views::reverse | std::views::drop(1)) {
      const TermId longer = binary(Primitive::Multiply, factor(id), result);
      result = id == factors.back() ? longer : choice(factor(id), program_.numeral(0), longer);
    }
    return coefficient == 1 ? result
                            : binary(Primitive::Multiply, program_.numeral(coefficient), result);
  }

  TermId write(AtomId id) {
    if (const auto known = names_.find(id); known != names_.end()) return known->second;
    const TermId value = value_of(algebra_[id]);
    return names_[id] = program_.named(value, bindings_);
  }

  TermId value_of(const Atom& atom) {
    std::vector<TermId> operands;
    for (const Polynomial& operand : atom.operands) operands.push_back(write(operand));
    switch (atom.kind) {
      case Atom::Kind::Variable:
        return program_.local(VariableId{atom.subject});
      case Atom::Kind::Choice:
        return choice(operands[0], operands[1], operands[2]);
      case Atom::Kind::CutOff:
        return operands[0];
      case Atom::Kind::Quotient:
      case Atom::Kind::Remainder: {
        const Primitive division =
            atom.kind == Atom::Kind::Quotient ? Primitive::Divide : Primitive::Remainder;
        if (std::ranges::includes(needed_, algebra_.leaves_of(atom.operands[1])))
          return binary(division, operands[0], operands[1]);
        const TermId dividend = program_.named(operands[0], bindings_);
        return choice(dividend, dividend, binary(division, dividend, operands[1]));
      }
      case Atom::Kind::Power: {
        const TermId exponent = program_.named(operands[1], bindings_);
        return choice(exponent, program_.numeral(1),
                      binary(Primitive::Power, operands[0], exponent));
      }
      case Atom::Kind::Construct: {
        const auto& [type, constructor] = algebra_.constructor_of(atom);
        return program_.construct(type, constructor, std::move(operands));
      }
      case Atom::Kind::Call:
        break;
    }
    return program_.call(DefinitionId{atom.subject}, std::move(operands));
  }

  Program& program_;
  const Algebra& algebra_;
  const std::set<AtomId>& needed_;
  std::map<AtomId, std::size_t> ranks_;
  std::vector<Binding> bindings_;
  std::unordered_map<AtomId, TermId> names_;
};

}  // namespace

std::optional<TermId> term_of(Program& program, const Polynomial& formula, const Algebra& algebra,
                              const std::set<AtomId>& needed) {
  return FormulaWriter(program, algebra, needed).run(formula);
}

}  // namespace ctc::backend
