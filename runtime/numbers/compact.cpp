#include "runtime/compact.hpp"

#include <algorithm>

#include "runtime/memory/objects.hpp"

namespace ctc::runtime {

Value ctc_add_any(Value left, Value right, std::uint32_t owned) {
  Value sum = 0;
  if (is_small(left | right) && !__builtin_add_overflow(left, right, &sum)) return sum;
  return ctc_add(left, right, owned);
}

Value ctc_subtract_any(Value left, Value right, std::uint32_t owned) {
  return is_small(left | right) ? left - std::min(left, right) : ctc_subtract(left, right, owned);
}

Value ctc_multiply_any(Value left, Value right, std::uint32_t owned) {
  Value product = 0;
  if (is_small(left | right) && !__builtin_mul_overflow(left, right >> 1U, &product))
    return product;
  return ctc_multiply(left, right, owned);
}

Value ctc_sum_of_products_any(Value a, Value b, Value c, Value d, std::uint32_t owned) {
  if (!is_small(a | b | c | d)) return ctc_sum_of_products(a, b, c, d, owned);
  return ctc_add_any(ctc_multiply_any(a, b, 0), ctc_multiply_any(c, d, 0),
                     owns_first | owns_second);
}

Value ctc_multiply_modulo_any(Value a, Value b, Value c, Value modulus, std::uint32_t owned) {
  if (!is_small(a | b | c | modulus)) return ctc_multiply_modulo(a, b, c, modulus, owned);
  return ctc_remainder_any(ctc_sum_of_products_any(a, b, c, small(1), 0), modulus, owns_first);
}

Value ctc_divide_any(Value left, Value right, std::uint32_t owned) {
  return is_small(left | right) && right != 0 ? small(left / right)
                                              : ctc_divide(left, right, owned);
}

Value ctc_remainder_any(Value left, Value right, std::uint32_t owned) {
  return is_small(left | right) && right != 0 ? left % right : ctc_remainder(left, right, owned);
}

Value ctc_minimum_any(Value left, Value right, std::uint32_t owned) {
  return is_small(left | right) ? std::min(left, right) : ctc_minimum(left, right, owned);
}

Value ctc_maximum_any(Value left, Value right, std::uint32_t owned) {
  return is_small(left | right) ? std::max(left, right) : ctc_maximum(left, right, owned);
}

std::int64_t ctc_compare_any(Value left, Value right, std::uint32_t owned) {
  if (!is_small(left | right)) return ctc_compare(left, right, owned);
  return static_cast<std::int64_t>(left >> 1U) - static_cast<std::int64_t>(right >> 1U);
}

void ctc_retain_any(Value value) { retain(value); }

void ctc_release_any(Value value) { release(value); }

}  // namespace ctc::runtime
