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
[[nodiscard]] Value number_from(std::uint64_t word);

/// Sets `result` if the power is below 2^64.
bool power_fits_word(std::uint64_t base, std::uint64_t exponent, std::uint64_t& result);

}  // namespace ctc::runtime
