#include "core/evaluator/arithmetic.hpp"

#include <fmt/format.h>

#include "base/error.hpp"

namespace ctc::core {
namespace {

std::uint64_t bits_of(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

void check_size(bool fits, std::uint64_t max_bits) {
  if (fits) return;
  throw Error(Failure::Limit, {},
              fmt::format("a number passed the limit of {} bits; --max-bits raises it", max_bits));
}

void power(const mpz_class& base, const mpz_class& exponent, mpz_class& result,
           std::uint64_t max_bits) {
  if (base <= 1) {
    result = exponent == 0 ? mpz_class(1) : base;
    return;
  }
  check_size(exponent * (bits_of(base) - 1) < max_bits, max_bits);
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
}

}  // namespace

void compute(Primitive primitive, const mpz_class& left, const mpz_class& right, mpz_class& result,
             std::uint64_t max_bits) {
  const auto give = [&](const auto& value) { result = value; };
  const auto test = [&](bool holds) { result = holds ? 1 : 0; };
  switch (primitive) {
    case Primitive::Successor:
      return give(left + 1);
    case Primitive::Predecessor:
      return left == 0 ? give(0) : give(left - 1);
    case Primitive::Not:
      return test(left == 0);
    case Primitive::Add:
      return give(left + right);
    case Primitive::Subtract:
      return left < right ? give(0) : give(left - right);
    case Primitive::Multiply:
      check_size(bits_of(left) + bits_of(right) - 1 <= max_bits, max_bits);
      return give(left * right);
    case Primitive::Divide:
      return right == 0 ? give(0) : give(left / right);
    case Primitive::Remainder:
      return right == 0 ? give(left) : give(left % right);
    case Primitive::Power:
      return power(left, right, result, max_bits);
    case Primitive::Minimum:
      return give(left < right ? left : right);
    case Primitive::Maximum:
      return give(left < right ? right : left);
    case Primitive::Equal:
      return test(left == right);
    case Primitive::NotEqual:
      return test(left != right);
    case Primitive::Less:
      return test(left < right);
    case Primitive::LessEqual:
      return test(left <= right);
    case Primitive::Greater:
      return test(left > right);
    case Primitive::GreaterEqual:
      return test(left >= right);
    case Primitive::And:
      return test(left != 0 && right != 0);
    case Primitive::Or:
      return test(left != 0 || right != 0);
  }
}

}  // namespace ctc::core
