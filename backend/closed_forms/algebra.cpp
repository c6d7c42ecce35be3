#include "backend/closed_forms/algebra.hpp"

#include <utility>

namespace ctc::backend {
namespace {

using Kind = Atom::Kind;

constexpr std::size_t steps_allowed = 20'000;
constexpr unsigned largest_expanded_exponent = 8;
constexpr unsigned most_folded_bits = 4096;

}  // namespace

std::optional<Polynomial> Algebra::within_allowance(
    const std::function<std::optional<Polynomial>()>& work) {
  const std::size_t outer = std::exchange(allowance_, steps_allowed);
  std::optional<Polynomial> result = unless_too_complex(work);
  allowance_ = outer;
  return result;
}

std::optional<Polynomial> Algebra::unless_too_complex(
    const std::function<std::optional<Polynomial>()>& work) {
  try {
    return work();
  } catch (const TooComplex&) {
    return std::nullopt;
  }
}

void Algebra::spend(std::size_t steps) {
  if (steps > allowance_) {
    allowance_ = 0;
    throw TooComplex();
  }
  allowance_ -= steps;
  steps_taken_ += steps;
}

bool Algebra::has_safe_atoms(const Polynomial& polynomial) const {
  return std::ranges::all_of(polynomial.terms(), [&](const auto& term) {
    return std::ranges::all_of(term.first, [&](AtomId id) { return entries_[id].is_safe; });
  });
}

AtomId Algebra::intern(const Atom& atom) {
  if (const auto known = interned_.find(atom); known != interned_.end()) return known->second;
  Entry entry{atom, {}};
  for (const Polynomial& operand : atom.operands) {
    entry.leaves.merge(leaves_of(operand));
    entry.outer_leaves.merge(outer_leaves_of(operand));
    entry.is_safe = entry.is_safe && has_safe_atoms(operand) &&
                    (atom.kind == Kind::CutOff || operand.has_no_negative_coefficient());
  }
  if (atom.kind != Kind::Variable) spend(1 + entry.leaves.size());
  const AtomId id = interned_[atom] = entries_.add(std::move(entry));
  if (atom.kind == Kind::Variable || atom.kind == Kind::Call) {
    entries_[id].leaves.insert(id);
    entries_[id].outer_leaves = {id};
  }
  return id;
}

const Atom* Algebra::as(Kind kind, const Polynomial& polynomial) const {
  const auto id = polynomial.as_atom();
  return id && (*this)[*id].kind == kind ? &(*this)[*id] : nullptr;
}

std::optional<Algebra::Shifted> Algebra::as_shifted(const Polynomial& polynomial) const {
  const mpq_class constant = polynomial.constant_term();
  const Polynomial rest = polynomial - constant;
  if (as(Kind::Variable, rest) == nullptr || constant.get_den() != 1) return std::nullopt;
  return Shifted{*rest.as_atom(), constant.get_num()};
}

std::set<AtomId> Algebra::gathered(const Polynomial& polynomial,
                                   std::set<AtomId> Entry::* part) const {
  std::set<AtomId> all;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    for (const AtomId id : monomial)
      all.insert((entries_[id].*part).begin(), (entries_[id].*part).end());
  }
  return all;
}

std::set<AtomId> Algebra::leaves_of(const Polynomial& polynomial) const {
  return gathered(polynomial, &Entry::leaves);
}

std::set<AtomId> Algebra::outer_leaves_of(const Polynomial& polynomial) const {
  return gathered(polynomial, &Entry::outer_leaves);
}

void Algebra::guard(const Polynomial& tested, const Polynomial& spared) {
  const std::set<AtomId> guards = outer_leaves_of(tested);
  for (const AtomId leaf : outer_leaves_of(spared)) {
    for (const AtomId guard : guards) {
      // Within the test itself, the order is settled already.
      const bool is_settled =
          guard == leaf || (guards.contains(leaf) && guards_of(guard).contains(leaf));
      if (!is_settled) entries_[leaf].guards.insert(guard);
    }
  }
}

void Algebra::pass_guards_on(const Polynomial& formula, const Substitution& values) {
  const auto standing_for = [&](AtomId leaf) {
    const auto value = values.find(leaf);
    return value != values.end() ? value->second : Polynomial(leaf);
  };
  const std::set<AtomId> leaves = leaves_of(formula);
  std::vector<std::pair<AtomId, AtomId>> pairs;
  for (const AtomId spared : leaves) {
    for (const AtomId tested : guards_of(spared)) {
      if (leaves.contains(tested)) pairs.emplace_back(tested, spared);
    }
  }
  spend(pairs.size());
  for (const auto& [tested, spared] : pairs) guard(standing_for(tested), standing_for(spared));
}

/// Whether `otherwise` has the value of `if_zero` too, and need compute nothing more to give it.
bool Algebra::covers_zero_case(const Polynomial& otherwise, AtomId tested,
                               const Polynomial& if_zero) {
  const auto is_call = [&](AtomId leaf) { return (*this)[leaf].kind == Kind::Call; };
  if (!has_safe_atoms(otherwise) || std::ranges::any_of(leaves_of(otherwise), is_call))
    return false;
  const std::set<AtomId> needed = leaves_of(if_zero);
  const auto is_at_hand = [&](AtomId id) {
    return std::ranges::all_of(
        entries_[id].leaves, [&](AtomId leaf) { return leaf == tested || needed.contains(leaf); });
  };
  for (const auto& [monomial, coefficient] : otherwise.terms()) {
    const bool vanishes = std::ranges::count(monomial, tested) > 0;
    const auto is_spared = [&](AtomId id) {
      const Atom& atom = (*this)[id];
      return is_at_hand(id) || (atom.kind == Kind::Power && atom.operands[1] == tested);
    };
    if (!vanishes && !std::ranges::all_of(monomial, is_spared)) return false;
  }
  return substitute(otherwise, tested, 0) == if_zero;
}

Polynomial Algebra::choice(const Polynomial& number, Polynomial if_zero,
                           const Polynomial& otherwise) {
  if (number == 0) return if_zero;
  if (if_zero == otherwise || number.as_integer() ||
      (number.has_no_negative_coefficient() && number.constant_term() > 0))
    return otherwise;
  if (const Atom* test = as(Kind::Choice, number);
      test != nullptr && test->operands[1].as_integer() && test->operands[2].as_integer()) {
    return choice(test->operands[0], choice(test->operands[1], if_zero, otherwise),
                  choice(test->operands[2], if_zero, otherwise));
  }
  if (const auto tested = as_shifted(number)) {
    if_zero = substitute(if_zero, tested->variable, mpq_class(-tested->by));
    if (tested->by == 0 && covers_zero_case(otherwise, tested->variable, if_zero)) {
      const std::set<AtomId> needed = outer_leaves_of(if_zero);
      for (const AtomId leaf : outer_leaves_of(otherwise)) {
        if (!needed.contains(leaf)) guard(tested->variable, leaf);
      }
      return otherwise;
    }
  }
  if (if_zero == 0 && otherwise == number - 1) return cut_off(otherwise);
  return intern({Kind::Choice, 0, {number, std::move(if_zero), otherwise}});
}

Polynomial Algebra::cut_off(const Polynomial& difference) {
  if (difference.has_no_negative_coefficient()) return difference;
  if ((0 - difference).has_no_negative_coefficient()) return 0;
  // (a - b) - c is a - (b + c).
  for (const auto& [monomial, coefficient] : difference.terms()) {
    if (monomial.size() != 1 || coefficient != 1 || (*this)[monomial.front()].kind != Kind::CutOff)
      continue;
    const Polynomial taken = monomial.front() - difference;
    if (taken.has_no_negative_coefficient())
      return cut_off((*this)[monomial.front()].operands[0] - taken);
  }
  return intern({Kind::CutOff, 0, {difference}});
}

Polynomial Algebra::quotient(const Polynomial& dividend, const Polynomial& divisor) {
  if (divisor == 0 || dividend == 0) return 0;
  if (divisor == 1) return dividend;
  const auto left = dividend.as_integer();
  const auto right = divisor.as_integer();
  if (left && right && *left > 0 && *right > 0) return mpq_class(*left / *right);
  return intern({Kind::Quotient, 0, {dividend, divisor}});
}

Polynomial Algebra::remainder(const Polynomial& dividend, const Polynomial& divisor) {
  if (divisor == 0 || dividend == 0) return dividend;
  if (divisor == 1) return 0;
  const auto left = dividend.as_integer();
  const auto right = divisor.as_integer();
  if (left && right && *left > 0 && *right > 0) return mpq_class(*left % *right);
  return intern({Kind::Remainder, 0, {dividend, divisor}});
}

Polynomial Algebra::power(const Polynomial& base, const Polynomial& exponent) {
  if (base == 1) return 1;
  if (const auto count = exponent.as_integer();
      count && *count >= 0 && *count <= largest_expanded_exponent) {
    return base.to_the(static_cast<unsigned>(count->get_ui()));
  }
  // A constant leaves the exponent of a constant, so that 2^(n + 1) and 2 * 2^n are one formula.
  const auto number = base.as_integer();
  const mpq_class offset = exponent.constant_term();
  const Polynomial rest = exponent - offset;
  if (number && *number > 1 && offset != 0 && offset.get_den() == 1 &&
      rest.has_no_negative_coefficient() &&
      abs(offset) * mpz_sizeinbase(number->get_mpz_t(), 2) <= most_folded_bits) {
    mpz_class factor;
    mpz_pow_ui(factor.get_mpz_t(), number->get_mpz_t(), offset.get_num().get_ui());
    return (offset > 0 ? mpq_class(factor) : mpq_class(1, factor)) * power(base, rest);
  }
  return intern({Kind::Power, 0, {base, exponent}});
}

Polynomial Algebra::call(core::DefinitionId callee, const Polynomials& arguments) {
  if (auto value = resolver_(callee, arguments)) return std::move(*value);
  return intern({Kind::Call, index_of(callee), arguments});
}

Polynomial Algebra::construct(core::Type type, std::uint32_t constructor,
                              const Polynomials& fields) {
  const auto [known, is_new] = constructor_indices_.try_emplace(
      {type, constructor}, static_cast<std::uint32_t>(constructors_.size()));
  if (is_new) constructors_.push_back(known->first);
  return intern({Kind::Construct, known->second, fields});
}

Polynomial Algebra::substitute(const Polynomial& polynomial, Substitution values) {
  std::set<AtomId> replaced;
  for (const auto& [id, value] : values) replaced.insert(id);
  Polynomial result = replace(polynomial, replaced, values);
  // By now there is a value for each call that changed, too.
  pass_guards_on(polynomial, values);
  return result;
}

Polynomial Algebra::replace(const Polynomial& polynomial, const std::set<AtomId>& replaced,
                            Substitution& known) {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Polynomial product = coefficient;
    for (const AtomId id : monomial) product = product * replace(id, replaced, known);
    spend(1 + (product.terms().size() * monomial.size()));
    sum = std::move(sum) + product;
  }
  return sum;
}

Polynomial Algebra::replace(AtomId id, const std::set<AtomId>& replaced, Substitution& known) {
  if (const auto found = known.find(id); found != known.end()) return found->second;
  if (std::ranges::none_of(entries_[id].leaves,
                           [&](AtomId leaf) { return replaced.contains(leaf); }))
    return id;
  const Atom& atom = (*this)[id];
  const auto operand = [&](std::size_t index) {
    return replace(atom.operands[index], replaced, known);
  };
  const auto rebuilt = [&]() -> Polynomial {
    switch (atom.kind) {
      case Kind::Choice: {
        // A branch that is not taken may hold negative numbers.
        const Polynomial number = operand(0);
        return number.as_integer() ? operand(number == 0 ? 1 : 2)
                                   : choice(number, operand(1), operand(2));
      }
      case Kind::CutOff:
        return cut_off(operand(0));
      case Kind::Quotient:
        return quotient(operand(0), operand(1));
      case Kind::Remainder:
        return remainder(operand(0), operand(1));
      case Kind::Power:
        return power(operand(0), operand(1));
      case Kind::Variable:
      case Kind::Call:
      case Kind::Construct:
        break;
    }
    Polynomials arguments;
    while (arguments.size() < atom.operands.size()) arguments.push_back(operand(arguments.size()));
    if (atom.kind == Kind::Construct) return intern({atom.kind, atom.subject, arguments});
    return call(core::DefinitionId{atom.subject}, arguments);
  };
  return known[id] = rebuilt();
}

}  // namespace ctc::backend
