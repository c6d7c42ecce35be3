// Entering the word version of a program, and leaving it on overflow.
#include <algorithm>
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
  Wide number = 0;
  if ((!is_small(value) && object_of(value)->kind != Kind::Number) ||
      !fits_two_words(value, number))
    return false;
  raw[0] = static_cast<std::uint64_t>(number);
  // For one word this is the place of the next number, or is spare.
  raw[1] = static_cast<std::uint64_t>(number >> 64U);
  return words == 2 || raw[1] == 0;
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
  Wide raw = 0;
  if (!fits_two_words(number, raw)) ctc_overflow(function);
  return raw;
}

std::uint64_t ctc_word_from(Value number, std::uint32_t function) {
  const Wide raw = ctc_wide_from(number, function);
  if (raw >> 64U != 0) ctc_overflow(function);
  return static_cast<std::uint64_t>(raw);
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

Wide ctc_wide_divide(Wide left, Wide right) { return wide_quotient(left, right); }

Wide ctc_wide_remainder(Wide left, Wide right) { return wide_remainder(left, right); }

std::uint64_t ctc_word_modulo(std::uint64_t left, std::uint64_t right, std::uint64_t addend,
                              std::uint64_t modulus, std::uint32_t function) {
  if (modulus == 0) ctc_overflow(function);
  return static_cast<std::uint64_t>(((Wide{left} * right) + addend) % modulus);
}

}  // namespace ctc::runtime
