// What the word version of a program and the runtime agree on.
//
// A program is compiled twice. In its word version a number is a raw 64-bit word, checked only for
// overflow. The general version, described in abi.hpp, attempts a call in the word version when the
// arguments and the result are numbers; the language is pure, so on overflow the attempt is dropped
// and the call starts again. What overflowed, and all that calls it, is not attempted again.
//
// Some loops are compiled a third time, on pairs of words and with no records. That version is
// attempted in the same way, once the first has been given up.
//
// Records are not counted, but bumped off a small region; memory/region.hpp says how it is reused.
// An attempt that fills it is dropped too, so what garbage the region keeps is bounded.
//
// As in abi.hpp a record is its address plus 1, and a lazy number is a thunk or twice its value.
#pragma once

#include <cstdint>

#include "runtime/abi.hpp"

namespace ctc::runtime {

struct WordWorld {
  // These four are addresses in the region.
  std::uint64_t top;
  std::uint64_t base;
  std::uint64_t floor;
  std::uint64_t end;  ///< The highest that the top may be.

  /// For each function, whether it is no longer attempted, and its callers: those of function `i`
  /// are from `callers[callers[i]]` to before `callers[callers[i + 1]]`.
  std::uint8_t* given_up;
  const std::uint32_t* callers;
  std::uint64_t function_count;
  std::uint64_t allocates;
  std::uint64_t words;  ///< In a number.
};

/// In words: for the arguments of an attempt, and after them the same raw, or else the result.
[[nodiscard]] constexpr std::uint64_t room_for_attempt(std::uint64_t arguments) {
  return (3 * arguments) + 2;
}

/// Its captures follow, those that may be records first. A thunk has room for one at least, which
/// holds its value once it is `Evaluated`.
struct WordRecord {
  std::uint64_t code;
  std::uint64_t shape;
};

[[nodiscard]] constexpr std::uint64_t shape_of(Kind kind, std::uint64_t captures,
                                               std::uint64_t traced) {
  return static_cast<std::uint64_t>(kind) | (traced << 8U) | (captures << 36U);
}

/// A loop compacts its part of the region when that is larger than this.
inline constexpr std::uint64_t nursery_bytes = 1U << 17U;

extern "C" {

/// Calls `code`, which runs the word version of `function` on raw numbers and leaves its result in
/// their place. Returns that as a value of the general version, and takes the arguments over; or
/// returns `not_computed`.
Value ctc_attempt(WordWorld* world, std::uint32_t function, void (*code)(std::uint64_t*),
                  Value* arguments, std::uint64_t count);

[[noreturn]] void ctc_overflow(std::uint32_t function);

/// Has every function attempted again.
void ctc_forgive(WordWorld* world);

/// A number of the general version, which is borrowed, as a word.
std::uint64_t ctc_word_from(Value number, std::uint32_t function);

std::uint64_t ctc_word_power(std::uint64_t base, std::uint64_t exponent, std::uint32_t function);

/// `(left * right + addend) % modulus`, where the dividend needs two words.
std::uint64_t ctc_word_modulo(std::uint64_t left, std::uint64_t right, std::uint64_t addend,
                              std::uint64_t modulus, std::uint32_t function);

// On two words.
Wide ctc_wide_from(Value number, std::uint32_t function);
Wide ctc_wide_power(Wide base, Wide exponent, std::uint32_t function);
Wide ctc_wide_divide(Wide left, Wide right);
Wide ctc_wide_remainder(Wide left, Wide right);

/// These take a thunk that is not yet evaluated.
std::uint64_t ctc_word_force_number(Value thunk);
std::uint64_t ctc_word_force_function(Value thunk);

std::uint64_t ctc_word_is_cheap_closure(Value value);

/// Puts the top back to `mark`, as far as the floor allows.
void ctc_word_unwind(std::uint64_t mark);

/// Compacts what is above the base, and updates the roots.
void ctc_word_collect(Value* roots, std::uint64_t count);
}

}  // namespace ctc::runtime
