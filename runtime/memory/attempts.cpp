// Entering the word version of a program, and leaving it on overflow.
#include <algorithm>
#include <array>
#include <csetjmp>

#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/memory/region.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/words.hpp"

namespace ctc::runtime {
namespace {

// The word version never calls the general one, so attempts do not nest.
CTC_PER_THREAD std::jmp_buf way_out;
CTC_PER_THREAD WordWorld* attempted = nullptr;

void give_up_with_callers(WordWorld& world, std::uint32_t function) {
  const std::size_t bytes = world.function_count * sizeof(std::uint32_t);
  auto* const pending = static_cast<std::uint32_t*>(allocate(bytes));
  std::size_t count = 0;
  const auto give_up = [&](std::uint32_t next) {
    if (world.given_up[next] == 0) pending[count++] = next;
    world.given_up[next] = 1;
  };
  for (give_up(function); count > 0;) {
    const std::uint32_t callee = pending[--count];
    std::for_each(world.callers + world.callers[callee], world.callers + world.callers[callee + 1],
                  give_up);
  }
  deallocate(pending, bytes);
}

/// Says whether it is a number that fits.
bool write_raw(Value value, std::uint64_t words, std::uint64_t* raw) {
  // For one word this is the place of the next number, or is spare.
  raw[1] = 0;
  raw[0] = value >> 1U;
  if (is_small(value)) return true;
  const Number* const number = object_of<Number>(value);
  if (number->header.kind != Kind::Number || mpz_size(number->value) > words) return false;
  std::copy_n(number->value->_mp_d, mpz_size(number->value), raw);
  return true;
}

}  // namespace

Value ctc_attempt(WordWorld* world, std::uint32_t function, void (*code)(std::uint64_t*),
                  Value* arguments, std::uint64_t count) {
  for (std::uint64_t index = 0; index < count; ++index) {
    if (!write_raw(arguments[index], world->words, arguments + count + (index * world->words)))
      return not_computed;
  }
  attempted = world;
  if (world->allocates == 0 || open_region(*world)) {
    if (_setjmp(way_out) == 0) {
      std::uint64_t* const raw = arguments + count;
      code(raw);
      std::for_each(arguments, raw, release);
      return number_from(world->words == 1 ? raw[0] : (Wide{raw[1]} << 64U) | raw[0]);
    }
  }
  give_up_with_callers(*world, function);
  release_region();
  return not_computed;
}

void ctc_overflow(std::uint32_t function) {
  give_up_with_callers(*attempted, function);
  _longjmp(way_out, 1);
}

void ctc_forgive(WordWorld* world) { std::fill_n(world->given_up, world->function_count, 0); }

Wide ctc_wide_from(Value number, std::uint32_t function) {
  std::array<std::uint64_t, 2> raw{};
  if (!write_raw(number, attempted->words, raw.data())) ctc_overflow(function);
  return (Wide{raw[1]} << 64U) | raw[0];
}

std::uint64_t ctc_word_from(Value number, std::uint32_t function) {
  return static_cast<std::uint64_t>(ctc_wide_from(number, function));
}

std::uint64_t ctc_word_power(std::uint64_t base, std::uint64_t exponent, std::uint32_t function) {
  std::uint64_t result = 0;
  if (!power_fits(base, exponent, result)) ctc_overflow(function);
  return result;
}

Wide ctc_wide_power(Wide base, Wide exponent, std::uint32_t function) {
  Wide result = 0;
  if (!power_fits(base, exponent, result)) ctc_overflow(function);
  return result;
}

Wide ctc_wide_divide(Wide left, Wide right) { return right != 0 ? left / right : 0; }

Wide ctc_wide_remainder(Wide left, Wide right) { return right != 0 ? left % right : left; }

std::uint64_t ctc_word_modulo(std::uint64_t left, std::uint64_t right, std::uint64_t addend,
                              std::uint64_t modulus, std::uint32_t function) {
  if (modulus == 0) ctc_overflow(function);
  return static_cast<std::uint64_t>(((Wide{left} * right) + addend) % modulus);
}

}  // namespace ctc::runtime
