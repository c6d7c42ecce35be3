#include "kernel/norms/operations.hpp"

#include <stdexcept>

namespace ctc::kernel {
namespace {

using core::Primitive;

// Past these a product is not multiplied out.
constexpr std::size_t highest_degree = 4;
constexpr std::size_t most_terms = 64;
constexpr std::size_t longest_coefficient = 64;

std::vector<Atom> atoms_in(const Polynomial& polynomial) {
  std::vector<Atom> atoms;
  add_atoms(polynomial, atoms);
  return atoms;
}

bool has_long_coefficient(const Polynomial& polynomial) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (mpz_size(coefficient.get_mpz_t()) > longest_coefficient) return true;
  }
  return false;
}

}  // namespace

void add_atoms(const Polynomial& polynomial, std::vector<Atom>& atoms) {
  for (const auto& [monomial, coefficient] : polynomial.terms())
    atoms.insert(atoms.end(), monomial.begin(), monomial.end());
}

const Polynomial& Operations::atom_for(Primitive primitive, const Polynomial& left,
                                       const Polynomial& right) {
  const auto [known, is_new] = atoms_.try_emplace({primitive, left, right});
  if (is_new) known->second = facts_.new_atom();
  return known->second;
}

Polynomial Operations::product(const Polynomial& left, const Polynomial& right) {
  const bool is_large = left.degree() + right.degree() > highest_degree ||
                        left.terms().size() * right.terms().size() > most_terms ||
                        has_long_coefficient(left) || has_long_coefficient(right);
  return is_large ? atom_for(Primitive::Multiply, left, right) : left * right;
}

FactList Operations::division(const Polynomial& dividend, const Polynomial& divisor) {
  const Polynomial& quotient = atom_for(Primitive::Divide, dividend, divisor);
  const Polynomial& remainder = atom_for(Primitive::Remainder, dividend, divisor);
  FactList known = facts_.equal(dividend, product(quotient, divisor) + remainder);
  if (divisor.as_constant() > 0) {
    known = known + facts_.below(remainder, divisor);
  } else {
    const FactList none = facts_.equal(quotient, 0) + facts_.equal(remainder, dividend);
    known = known +
            facts_.one_of({none + facts_.equal(divisor, 0), none + facts_.below(dividend, divisor),
                           facts_.equal(divisor, 1) + facts_.equal(quotient, dividend) +
                               facts_.equal(remainder, 0),
                           facts_.at_most(2, divisor) + facts_.at_most(1, quotient) +
                               facts_.below(remainder, divisor) +
                               facts_.at_most(remainder + divisor, dividend) +
                               facts_.at_most(2 * quotient, dividend)});
  }
  return facts_.one_of({known}, atoms_in(quotient + remainder));
}

Polynomial Operations::power(const Polynomial& base, const Polynomial& exponent, FactList& known) {
  constexpr int most_factors = 128;
  if (exponent.as_constant() == 0) return 1;
  if (const Polynomial less = exponent - 1;
      less.is_natural() && exponent.constant_term() <= most_factors)
    return product(base, power(base, less, known));
  const Polynomial& result = atom_for(Primitive::Power, base, exponent);
  const FactList positive = facts_.at_most(1, exponent);
  known = known + facts_.one_of({facts_.equal(exponent, 0) + facts_.equal(result, 1),
                                 positive + facts_.at_most(base, 1) + facts_.equal(result, base),
                                 positive + facts_.at_most(2, base) + facts_.at_most(base, result) +
                                     facts_.at_most(2 * exponent, result)},
                                atoms_in(result));
  return result;
}

Polynomial Operations::compute(Primitive primitive, const Polynomial& left, const Polynomial& right,
                               FactList& known) {
  // The result is one thing if the left is at least the right, and another if not.
  const auto either = [&](const Polynomial& if_not_less, const Polynomial& if_less) {
    if ((left - right).is_natural()) return if_not_less;
    const Polynomial& result = atom_for(primitive, left, right);
    known = known + facts_.one_of({facts_.at_most(right, left) + facts_.equal(result, if_not_less),
                                   facts_.below(left, right) + facts_.equal(result, if_less)},
                                  atoms_in(result));
    return result;
  };
  switch (primitive) {
    case Primitive::Add:
      return left + right;
    case Primitive::Multiply:
      return product(left, right);
    case Primitive::Subtract:
      return either(left - right, 0);
    case Primitive::Minimum:
      return either(right, left);
    case Primitive::Maximum:
      return either(left, right);
    case Primitive::Divide:
    case Primitive::Remainder:
      known = known + division(left, right);
      return atom_for(primitive, left, right);
    case Primitive::Power:
      return power(left, right, known);
    default:
      throw std::logic_error("the table has no such operation");
  }
}

Test Operations::compare(Primitive comparison, const Polynomial& left, const Polynomial& right) {
  const auto apart = [&] {
    return facts_.one_of({facts_.below(left, right), facts_.below(right, left)});
  };
  switch (comparison) {
    case Primitive::Equal:
      return {facts_.equal(left, right), apart()};
    case Primitive::NotEqual:
      return {apart(), facts_.equal(left, right)};
    case Primitive::Less:
      return {facts_.below(left, right), facts_.at_most(right, left)};
    case Primitive::LessEqual:
      return {facts_.at_most(left, right), facts_.below(right, left)};
    case Primitive::Greater:
      return {facts_.below(right, left), facts_.at_most(left, right)};
    case Primitive::GreaterEqual:
      return {facts_.at_most(right, left), facts_.below(left, right)};
    default:
      throw std::logic_error("the table has no such comparison");
  }
}

}  // namespace ctc::kernel
