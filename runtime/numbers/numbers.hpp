// Numbers as GMP sees them.
#pragma once

#include <gmp.h>

#include <cstdint>

#include "runtime/abi.hpp"
#include "runtime/memory/objects.hpp"

namespace ctc::runtime {

static_assert(GMP_NUMB_BITS == 64, "a small number must fit one limb");

/// Sets the length of the longest product or power.
void limit_numbers(std::uint64_t bits);

/// A read-only view of a number of either kind, for as long as the number lives.
class Digits {
 public:
  explicit Digits(Value number) : limb_(number >> 1U), view_{1, limb_ != 0 ? 1 : 0, &limb_} {
    if (!is_small(number)) integer_ = object_of<Number>(number)->value;
  }
  Digits(const Digits&) = delete;
  Digits& operator=(const Digits&) = delete;

  [[nodiscard]] mpz_srcptr get() const { return integer_; }

 private:
  mp_limb_t limb_;
  __mpz_struct view_;
  mpz_srcptr integer_ = &view_;
};

[[nodiscard]] Value number_from(mpz_srcptr integer);
[[nodiscard]] Value number_from(Wide raw);

/// Sets `raw` if the number is below 2^128.
[[nodiscard]] inline bool fits_two_words(Value number, Wide& raw) {
  raw = number >> 1U;
  if (is_small(number)) return true;
  const mpz_srcptr integer = object_of<Number>(number)->value;
  raw = integer->_mp_d[0];
  if (integer->_mp_size == 2) raw |= Wide{integer->_mp_d[1]} << 64U;
  return integer->_mp_size <= 2;
}

// As the language has them, at 0 too. A power of two needs no division.
[[nodiscard]] Wide wide_quotient(Wide left, Wide right);
[[nodiscard]] Wide wide_remainder(Wide left, Wide right);

/// Sets `result` if the power does not overflow.
template <class Raw>
bool power_fits(Raw base, Raw exponent, Raw& result) {
  for (result = 1;;) {
    if ((exponent & 1U) != 0 && __builtin_mul_overflow(result, base, &result)) return false;
    exponent >>= 1U;
    if (exponent == 0) return true;
    if (__builtin_mul_overflow(base, base, &base)) return false;
  }
}

}  // namespace ctc::runtime
