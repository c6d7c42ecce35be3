// What the primitives mean, on GMP's integers alone.
#pragma once

#include <gmpxx.h>

#include <cstdint>

#include "core/primitive.hpp"

namespace ctc::core {

/// Sets `result`, which must be neither operand. A unary primitive ignores `right`.
/// A product or power of more than `max_bits` bits is a `Failure::Limit`.
void compute(Primitive primitive, const mpz_class& left, const mpz_class& right, mpz_class& result,
             std::uint64_t max_bits);

}  // namespace ctc::core
