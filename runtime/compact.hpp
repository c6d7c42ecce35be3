// What compact code calls in place of inline paths; see backend/llvm/effort.hpp.
//
// Each is as its namesake in abi.hpp, and is also quick when its operands are small.
#pragma once

#include "runtime/abi.hpp"

namespace ctc::runtime {

extern "C" {

Value ctc_add_any(Value left, Value right, std::uint32_t owned);
Value ctc_subtract_any(Value left, Value right, std::uint32_t owned);
Value ctc_multiply_any(Value left, Value right, std::uint32_t owned);
Value ctc_sum_of_products_any(Value a, Value b, Value c, Value d, std::uint32_t owned);
Value ctc_multiply_modulo_any(Value a, Value b, Value c, Value modulus, std::uint32_t owned);
Value ctc_divide_any(Value left, Value right, std::uint32_t owned);
Value ctc_remainder_any(Value left, Value right, std::uint32_t owned);
Value ctc_minimum_any(Value left, Value right, std::uint32_t owned);
Value ctc_maximum_any(Value left, Value right, std::uint32_t owned);
std::int64_t ctc_compare_any(Value left, Value right, std::uint32_t owned);

void ctc_retain_any(Value value);
void ctc_release_any(Value value);
}

}  // namespace ctc::runtime
