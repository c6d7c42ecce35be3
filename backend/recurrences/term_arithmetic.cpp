#include "backend/recurrences/term_arithmetic.hpp"

#include <algorithm>

namespace ctc::backend {

using namespace core;

TermId TermArithmetic::named(Primitive primitive, TermId left, TermId right) {
  return program_.named(program_.operation(primitive, {left, right}), bindings_);
}

bool TermArithmetic::is_one(TermId term) const {
  const auto* numeral = program_.as<Numeral>(term);
  return numeral != nullptr && numeral->value == 1;
}

Summand TermArithmetic::multiply_add(Summand left, Summand right, Summand sum) {
  if (!left || !right) return sum;
  if (is_one(*left)) std::swap(left, right);
  if (is_one(*right) && !sum) return left;
  const auto [first, second] = std::minmax(*left, *right);
  const auto [known, is_new] = results_.try_emplace({first, second, sum});
  if (is_new) known->second = written(*left, *right, sum);
  return known->second;
}

TermId TermArithmetic::written(TermId left, TermId right, Summand sum) {
  if (!modulus_) {
    return sum ? named(Primitive::Add, *sum, term_of(multiply_add(left, right, std::nullopt)))
               : named(Primitive::Multiply, left, right);
  }
  // In this form the word version does not overflow, even where the factor is 1.
  const TermId product = program_.operation(Primitive::Multiply, {left, right});
  return named(Primitive::Remainder,
               sum ? program_.operation(Primitive::Add, {product, *sum}) : product, *modulus_);
}

Difference TermArithmetic::multiply_add(const Difference& left, const Difference& right,
                                        const Difference& sum) {
  return {multiply_add(left.plus, right.plus, multiply_add(left.minus, right.minus, sum.plus)),
          multiply_add(left.plus, right.minus, multiply_add(left.minus, right.plus, sum.minus))};
}

Difference TermArithmetic::cancelled(const Difference& value) {
  if (!value.plus || !value.minus) return value;
  return {named(Primitive::Subtract, *value.plus, *value.minus),
          named(Primitive::Subtract, *value.minus, *value.plus)};
}

TermId TermArithmetic::natural(const Difference& value) {
  if (!value.minus) return term_of(value.plus);
  const TermId surplus = named(Primitive::Subtract, term_of(value.plus), *value.minus);
  if (!modulus_) return surplus;
  // -1 is written as a factor, since a modulus of 2^64 is not a word.
  const auto* numeral = program_.as<Numeral>(*modulus_);
  const TermId minus_one = numeral != nullptr
                               ? program_.numeral(numeral->value - 1)
                               : named(Primitive::Subtract, *modulus_, program_.numeral(1));
  return term_of(multiply_add(named(Primitive::Subtract, *value.minus, term_of(value.plus)),
                              minus_one, surplus));
}

}  // namespace ctc::backend
