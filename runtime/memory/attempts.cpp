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

}  // namespace

Value ctc_attempt(WordWorld* world, std::uint32_t function, std::uint64_t (*code)(const Value*),
                  const Value* arguments) {
  attempted = world;
  if (world->allocates == 0 || open_region(*world)) {
    if (_setjmp(way_out) == 0) return number_from(code(arguments));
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

std::uint64_t ctc_word_from(Value number, std::uint32_t function) {
  const Digits digits(number);
  if (mpz_size(digits.get()) > 1) ctc_overflow(function);
  return mpz_getlimbn(digits.get(), 0);
}

std::uint64_t ctc_word_power(std::uint64_t base, std::uint64_t exponent, std::uint32_t function) {
  std::uint64_t result = 0;
  if (!power_fits_word(base, exponent, result)) ctc_overflow(function);
  return result;
}

std::uint64_t ctc_word_modulo(std::uint64_t left, std::uint64_t right, std::uint64_t addend,
                              std::uint64_t modulus, std::uint32_t function) {
  if (modulus == 0) ctc_overflow(function);
  return static_cast<std::uint64_t>(((static_cast<__uint128_t>(left) * right) + addend) % modulus);
}

}  // namespace ctc::runtime
