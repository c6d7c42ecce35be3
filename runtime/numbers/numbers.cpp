// The slow paths of arithmetic: an operand, or the result, does not fit a word. Up to two words
// the machine does it, and past that GMP.
#include "runtime/numbers/numbers.hpp"

#include <array>
#include <bit>
#include <optional>
#include <utility>

#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/memory/stress.hpp"

namespace ctc::runtime {
namespace {

CTC_PER_THREAD std::uint64_t most_number_bits = MemoryLimits().number_bits;

/// Gives a number its one representation.
Value finished(Number* number) {
  count_digits(number);
  if (mpz_size(number->value) > 1) return value_of(number);
  const mp_limb_t word = mpz_getlimbn(number->value, 0);
  if (word >> small_bits != 0) return value_of(number);
  ctc_release(value_of(number));
  return small(word);
}

void release_owned(Value left, Value right, std::uint32_t owned) {
  if ((owned & owns_first) != 0) release(left);
  if ((owned & owns_second) != 0) release(right);
}

bool is_unique(Value number) { return !is_small(number) && head_of(number) == one_reference; }

/// Whether GMP may write to it.
bool is_writable(Value number) { return is_unique(number) && !is_short(object_of<Number>(number)); }

Value holding(Number* number, Wide raw) {
  number->value->_mp_d[0] = static_cast<mp_limb_t>(raw);
  number->value->_mp_d[1] = static_cast<mp_limb_t>(raw >> 64U);
  number->value->_mp_size = raw >> 64U != 0 ? 2 : 1;
  return value_of(number);
}

/// Gives up the operands that are `owned`. The result takes the place of one, if it can.
template <std::size_t Count>
Value wide_result(Wide raw, const std::array<Value, Count>& operands, std::uint32_t owned) {
  ++work_done;
  Number* place = nullptr;
  for (const Value operand : operands) {
    if ((std::exchange(owned, owned >> 1U) & 1U) == 0 || is_small(operand)) continue;
    if (place == nullptr && raw >> small_bits != 0 && is_unique(operand) && !is_writable(operand)) {
      place = object_of<Number>(operand);
    } else {
      ctc_release(operand);
    }
  }
  return place != nullptr ? holding(place, raw) : number_from(raw);
}

/// Two operands, as two words each if both fit.
struct WidePair {
  WidePair(Value first, Value second)
      : fit(fits_two_words(first, left) && fits_two_words(second, right)) {}

  /// Each says whether its result fits too.
  bool add(Wide& sum) const { return fit && !__builtin_add_overflow(left, right, &sum); }
  bool multiply(Wide& product) const {
    return fit && !__builtin_mul_overflow(left, right, &product);
  }

  Wide left = 0;
  Wide right = 0;
  bool fit;
};

bool is_power_of_two(Wide raw) { return raw != 0 && (raw & (raw - 1)) == 0; }

/// The k of a divisor that is 2^k.
std::optional<mp_bitcnt_t> exponent_of_two(mpz_srcptr divisor) {
  const mp_bitcnt_t lowest = mpz_scan1(divisor, 0);
  return lowest + 1 == mpz_sizeinbase(divisor, 2) ? std::optional(lowest) : std::nullopt;
}

void long_remainder(mpz_ptr rest, mpz_srcptr dividend, mpz_srcptr divisor) {
  const auto bits = mpz_even_p(divisor) ? exponent_of_two(divisor) : std::nullopt;
  bits ? mpz_tdiv_r_2exp(rest, dividend, *bits) : mpz_tdiv_r(rest, dividend, divisor);
}

/// Runs `compute(result, left, right)`, in place if an operand is about to die.
template <class Compute>
Value operate(Value left, Value right, std::uint32_t owned, Compute compute) {
  Number* result = nullptr;
  if ((owned & owns_first) != 0 && is_writable(left)) {
    result = object_of<Number>(left);
    owned -= owns_first;
  } else if ((owned & owns_second) != 0 && is_writable(right)) {
    result = object_of<Number>(right);
    owned -= owns_second;
  } else {
    result = new_number();
  }
  compute(result->value, Digits(left).get(), Digits(right).get());
  work_done += mpz_size(result->value);
  release_owned(left, right, owned);
  return finished(result);
}

/// The result is `chosen`, which is one of the operands or is small.
Value choose(Value chosen, Value left, Value right, std::uint32_t owned) {
  retain(chosen);
  release_owned(left, right, owned);
  return chosen;
}

int compare(Value left, Value right) {
  const WidePair pair(left, right);
  if (!pair.fit) return mpz_cmp(Digits(left).get(), Digits(right).get());
  return static_cast<int>(pair.left > pair.right) - static_cast<int>(pair.left < pair.right);
}

std::uint64_t bits_of(mpz_srcptr integer) { return mpz_sizeinbase(integer, 2); }

[[noreturn]] void too_long() { number_too_long(most_number_bits); }

void check_product_fits(mpz_srcptr first, mpz_srcptr second) {
  const bool surely_fits = (mpz_size(first) + mpz_size(second)) * GMP_NUMB_BITS <= most_number_bits;
  if (!surely_fits && bits_of(first) + bits_of(second) - 1 > most_number_bits) too_long();
}

/// Adds in place, if the number is about to die and the sum is no longer than it.
bool adds_in_place(Value number, bool is_owned, Value addend) {
  if (!is_owned || !is_small(addend) || !is_unique(number)) return false;
  mp_limb_t& lowest = object_of<Number>(number)->value->_mp_d[0];
  if (lowest + (addend >> 1U) < lowest) return false;
  lowest += addend >> 1U;
  return true;
}

/// Two factors, whose references it has.
struct Product {
  Product(Value one, Value other, std::uint32_t owned)
      : longer((owned & owns_first) != 0 ? one : retain(one)),
        shorter((owned & owns_second) != 0 ? other : retain(other)) {
    if (is_small(longer) && (!is_small(shorter) || longer < shorter)) std::swap(longer, shorter);
  }

  /// How little it costs to make it the start of a sum.
  [[nodiscard]] int readiness() const {
    if (!is_writable(longer)) return 0;
    return shorter == small(1) ? 2 : 1;
  }

  [[nodiscard]] Value computed() const {
    return ctc_multiply(longer, shorter, owns_first | owns_second);
  }

  Value longer;
  Value shorter;
};

}  // namespace

void limit_numbers(std::uint64_t bits) { most_number_bits = bits; }

Wide wide_quotient(Wide left, Wide right) {
  if (!is_power_of_two(right)) return right != 0 ? left / right : 0;
  const auto low = static_cast<std::uint64_t>(right);
  return left >> (low != 0 ? std::countr_zero(low)
                           : 64 + std::countr_zero(static_cast<std::uint64_t>(right >> 64U)));
}

Wide wide_remainder(Wide left, Wide right) {
  return right == 0 || is_power_of_two(right) ? left & (right - 1) : left % right;
}

Value number_from(Wide raw) {
  return raw >> small_bits == 0 ? small(static_cast<std::uint64_t>(raw))
                                : holding(new_short_number(), raw);
}

Value number_from(mpz_srcptr integer) {
  Number* const number = new_number();
  mpz_set(number->value, integer);
  return finished(number);
}

Value ctc_numeral(const char* digits) {
  Number* const number = new_number();
  mpz_set_str(number->value, digits, 10);
  return finished(number);
}

Value ctc_add(Value left, Value right, std::uint32_t owned) {
  if (adds_in_place(left, (owned & owns_first) != 0, right)) return left;
  if (adds_in_place(right, (owned & owns_second) != 0, left)) return right;
  if (Wide sum = 0; WidePair(left, right).add(sum))
    return wide_result<2>(sum, {left, right}, owned);
  return operate(left, right, owned, mpz_add);
}

Value ctc_subtract(Value left, Value right, std::uint32_t owned) {
  if (compare(left, right) <= 0) return choose(small(0), left, right, owned);
  if (const WidePair pair(left, right); pair.fit)
    return wide_result<2>(pair.left - pair.right, {left, right}, owned);
  return operate(left, right, owned, mpz_sub);
}

Value ctc_multiply(Value left, Value right, std::uint32_t owned) {
  if (Wide product = 0; WidePair(left, right).multiply(product))
    return wide_result<2>(product, {left, right}, owned);
  if (left == small(1) || right == small(1))
    return choose(left == small(1) ? right : left, left, right, owned);
  return operate(left, right, owned, [](mpz_ptr product, mpz_srcptr first, mpz_srcptr second) {
    check_product_fits(first, second);
    mpz_mul(product, first, second);
  });
}

Value ctc_sum_of_products(Value a, Value b, Value c, Value d, std::uint32_t owned) {
  Wide first = 0;
  Wide second = 0;
  if (WidePair(a, b).multiply(first) && WidePair(c, d).multiply(second) &&
      !__builtin_add_overflow(first, second, &first))
    return wide_result<4>(first, {a, b, c, d}, owned);
  Product start(a, b, owned);
  Product rest(c, d, owned >> 2U);
  if (rest.readiness() > start.readiness() ||
      (rest.readiness() == start.readiness() && start.shorter == small(1)))
    std::swap(start, rest);
  const Value sum = start.computed();
  if (!is_writable(sum) || rest.shorter == small(1) || is_small(rest.longer))
    return ctc_add(sum, rest.computed(), owns_first | owns_second);
  Number* const number = object_of<Number>(sum);
  check_product_fits(Digits(rest.longer).get(), Digits(rest.shorter).get());
  mpz_addmul(number->value, Digits(rest.longer).get(), Digits(rest.shorter).get());
  work_done += mpz_size(number->value);
  release_owned(rest.longer, rest.shorter, owns_first | owns_second);
  return finished(number);
}

Value ctc_multiply_modulo(Value a, Value b, Value c, Value modulus, std::uint32_t owned) {
  const WidePair others(c, modulus);
  if (Wide dividend = 0; others.fit && WidePair(a, b).multiply(dividend) &&
                         !__builtin_add_overflow(dividend, others.left, &dividend))
    return wide_result<4>(wide_remainder(dividend, others.right), {a, b, c, modulus}, owned);
  if (modulus == small(0)) return ctc_sum_of_products(a, b, c, small(1), owned);
  // These may be factors too, which then must not be overwritten.
  if ((owned >> 2U & owns_first) == 0) retain(c);
  if ((owned >> 2U & owns_second) == 0) retain(modulus);
  const Value result = operate(a, b, owned & (owns_first | owns_second),
                               [&](mpz_ptr rest, mpz_srcptr first, mpz_srcptr second) {
                                 check_product_fits(first, second);
                                 mpz_mul(rest, first, second);
                                 if (c != small(0)) mpz_add(rest, rest, Digits(c).get());
                                 work_done += mpz_size(rest);
                                 long_remainder(rest, rest, Digits(modulus).get());
                               });
  release_owned(c, modulus, owns_first | owns_second);
  return result;
}

Value ctc_divide(Value left, Value right, std::uint32_t owned) {
  if (const WidePair pair(left, right); pair.fit)
    return wide_result<2>(wide_quotient(pair.left, pair.right), {left, right}, owned);
  if (right == small(0)) return choose(right, left, right, owned);
  return operate(left, right, owned, [](mpz_ptr quotient, mpz_srcptr dividend, mpz_srcptr divisor) {
    if (const auto bits = exponent_of_two(divisor))
      return mpz_tdiv_q_2exp(quotient, dividend, *bits);
    if (mpz_size(divisor) > 1) return mpz_tdiv_q(quotient, dividend, divisor);
    mpz_tdiv_q_ui(quotient, dividend, mpz_getlimbn(divisor, 0));
  });
}

Value ctc_remainder(Value left, Value right, std::uint32_t owned) {
  if (const WidePair pair(left, right); pair.fit)
    return wide_result<2>(wide_remainder(pair.left, pair.right), {left, right}, owned);
  if (right == small(0)) return choose(left, left, right, owned);
  if (is_small(right)) {
    const Digits dividend(left);
    const std::uint64_t divisor = right >> 1U;
    return choose(
        small(std::has_single_bit(divisor) ? mpz_getlimbn(dividend.get(), 0) & (divisor - 1)
                                           : mpz_tdiv_ui(dividend.get(), divisor)),
        left, right, owned);
  }
  return operate(left, right, owned, long_remainder);
}

Value ctc_power(Value left, Value right, std::uint32_t owned) {
  if (right == small(0)) return choose(small(1), left, right, owned);
  if (left == small(0) || left == small(1)) return choose(left, left, right, owned);
  if (!is_small(right)) too_long();
  const std::uint64_t exponent = right >> 1U;
  if (std::uint64_t word = 0; is_small(left) && power_fits(left >> 1U, exponent, word))
    return number_from(word);
  return operate(left, right, owned, [&](mpz_ptr power, mpz_srcptr base, mpz_srcptr /*exponent*/) {
    if (exponent > (most_number_bits - 1) / (bits_of(base) - 1)) too_long();
    mpz_pow_ui(power, base, exponent);
  });
}

Value ctc_minimum(Value left, Value right, std::uint32_t owned) {
  return choose(compare(left, right) < 0 ? left : right, left, right, owned);
}

Value ctc_maximum(Value left, Value right, std::uint32_t owned) {
  return choose(compare(left, right) < 0 ? right : left, left, right, owned);
}

std::int64_t ctc_compare(Value left, Value right, std::uint32_t owned) {
  const int order = compare(left, right);
  release_owned(left, right, owned);
  return order;
}

}  // namespace ctc::runtime
