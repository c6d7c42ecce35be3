#include "backend/closed_forms/formula_terms.hpp"

#include <algorithm>
#include <ranges>
#include <tuple>
#include <unordered_map>

namespace ctc::backend {
namespace {

using namespace core;

constexpr unsigned largest_exponent_tried = 32;

class FormulaWriter {
 public:
  FormulaWriter(Program& program, const Algebra& algebra, const std::set<AtomId>& needed)
      : program_(program), algebra_(algebra), needed_(needed) {}

  std::optional<TermId> run(const Polynomial& formula) {
    if (!rank_leaves(formula)) return std::nullopt;
    const TermId body = write(formula);
    return program_.let(bindings_, body);
  }

 private:
  /// The atoms of one polynomial that stand as 0 where its value does not depend on them.
  using Masks = std::map<AtomId, TermId>;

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

  /// Powers go last, since they may be huge. An atom may spare a leaf in it, so it goes before
  /// that.
  [[nodiscard]] auto turn_of(AtomId id) const {
    const Atom::Kind kind = algebra_[id].kind;
    return std::tuple(kind == Atom::Kind::Power, rank_of(id),
                      kind == Atom::Kind::Variable || kind == Atom::Kind::Call, id);
  }

  [[nodiscard]] bool is_needed(AtomId id) const {
    return algebra_[id].kind != Atom::Kind::Power &&
           std::ranges::includes(needed_, algebra_.leaves_of(id));
  }

  [[nodiscard]] Monomial in_turn(Monomial factors) const {
    std::ranges::sort(factors, {}, [&](AtomId id) { return turn_of(id); });
    return factors;
  }

  using Coefficients = std::map<Monomial, Polynomial>;

  /// The coefficients of the products that begin with `id`, in the atoms before it and in `powers`.
  [[nodiscard]] Coefficients coefficients_of(AtomId id, const Polynomial& formula,
                                             const std::set<AtomId>& powers = {}) const {
    Coefficients coefficients;
    for (const auto& [monomial, coefficient] : formula.terms()) {
      if (std::ranges::count(monomial, id) == 0) continue;
      Monomial earlier;
      Monomial rest;
      for (const AtomId factor : monomial)
        (turn_of(factor) < turn_of(id) || powers.contains(factor) ? earlier : rest)
            .push_back(factor);
      coefficients[rest].add(earlier, coefficient);
    }
    return coefficients;
  }

  /// A product spares its later factors by itself, so only terms that can cancel call for a mask.
  static bool can_cancel(const Coefficients& coefficients) {
    return std::ranges::any_of(coefficients, [](const auto& entry) {
      return !entry.second.has_no_negative_coefficient() &&
             !(0 - entry.second).has_no_negative_coefficient();
    });
  }

  TermId unless_all_vanish(const Coefficients& coefficients, TermId value, const Masks& masks) {
    const TermId zero = program_.numeral(0);
    TermId masked = zero;
    for (const auto& [rest, coefficient] : coefficients) {
      const auto [added, taken, denominator] = fraction_of(coefficient, masks);
      masked = choice(binary(Primitive::NotEqual, added.value_or(zero), taken.value_or(zero)),
                      masked, value);
    }
    return program_.named(masked, bindings_);
  }

  /// A coefficient such as `2^n - n - 1` vanishes too, but only while its exponents are small.
  std::optional<TermId> mask_by_powers(AtomId id, TermId value, const Polynomial& formula,
                                       const std::set<AtomId>& atoms, const Masks& masks) {
    std::set<AtomId> powers;
    for (const AtomId atom : atoms) {
      if (algebra_[atom].kind == Atom::Kind::Power && rank_of(atom) < rank_of(id))
        powers.insert(atom);
    }
    const Coefficients coefficients = coefficients_of(id, formula, powers);
    if (powers.empty() || !can_cancel(coefficients)) return std::nullopt;
    TermId masked = unless_all_vanish(coefficients, value, masks);
    for (const AtomId power : powers) {
      const TermId exponent = write(algebra_[power].operands[1]);
      masked =
          choice(binary(Primitive::Greater, exponent, program_.numeral(largest_exponent_tried)),
                 masked, value);
    }
    return program_.named(masked, bindings_);
  }

  Masks masks_for(const Polynomial& formula) {
    std::set<AtomId> atoms;
    for (const auto& [monomial, coefficient] : formula.terms())
      atoms.insert(monomial.begin(), monomial.end());
    Masks masks;
    for (const AtomId id : in_turn({atoms.begin(), atoms.end()})) {
      if (is_needed(id)) continue;
      const Coefficients coefficients = coefficients_of(id, formula);
      const TermId value =
          can_cancel(coefficients) ? unless_all_vanish(coefficients, write(id), masks) : write(id);
      masks[id] = mask_by_powers(id, value, formula, atoms, masks).value_or(value);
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
      const TermId term = product(
          in_turn(monomial), mpq_class(abs(coefficient) * fraction.denominator).get_num(), masks);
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
