// What the word version of a program and the runtime agree on.
//
// A program is compiled twice. In its word version a number is a raw 64-bit word, checked only for
// overflow. The general version, described in abi.hpp, attempts a call in the word version when the
// arguments and the result are numbers; the language is pure, so on overflow the attempt is dropped
// and the call starts again. What overflowed, and all that calls it, is not attempted again.
//
// Nothing that an attempt allocates outlives it, and by purity nothing that a call allocates
// outlives it either, if its result is a number. So records are not counted. They are bumped off
// one region, and each such call puts the top back. A loop of tail calls never returns, but at a
// tail call the arguments are the only roots of all that was allocated since `base`, so that part
// can be compacted.
//
// As in abi.hpp a record is its address plus 1, and a lazy number is a thunk or twice its value.
#pragma once

#include <cstdint>

#include "runtime/abi.hpp"

namespace ctc::runtime {

struct WordWorld {
  std::uint64_t top;
  std::uint64_t base;  ///< The top at the innermost call that is not a tail call.

  /// Forcing an old thunk of function type makes it point to newer records. The top then stays at
  /// or above this, until that thunk is itself dropped.
  std::uint64_t floor;

  /// For each function, whether it is no longer attempted, and its callers: those of function `i`
  /// are from `callers[callers[i]]` to before `callers[callers[i + 1]]`.
  std::uint8_t* given_up;
  const std::uint32_t* callers;
  std::uint64_t function_count;
  std::uint64_t allocates;

  /// In a library, which has no guard page, a top past this ends the attempt.
  std::uint64_t end;
};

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

/// Calls `code`, the word version of `function`. Returns its result as a value of the general
/// version, or `not_computed`.
Value ctc_attempt(WordWorld* world, std::uint32_t function, std::uint64_t (*code)(const Value*),
                  const Value* arguments);

[[noreturn]] void ctc_overflow(std::uint32_t function);

/// Has every function attempted again.
void ctc_forgive(WordWorld* world);

std::uint64_t ctc_word_power(std::uint64_t base, std::uint64_t exponent, std::uint32_t function);

/// `(left * right + addend) % modulus`, where the dividend needs two words.
std::uint64_t ctc_word_modulo(std::uint64_t left, std::uint64_t right, std::uint64_t addend,
                              std::uint64_t modulus, std::uint32_t function);

/// These take a thunk that is not yet evaluated.
std::uint64_t ctc_word_force_number(Value thunk);
std::uint64_t ctc_word_force_function(Value thunk);

std::uint64_t ctc_word_is_cheap_closure(Value value);

/// Puts the top back to `mark`, which is below the floor.
void ctc_word_unwind(std::uint64_t mark);

/// Compacts what is above the base, and updates the roots.
void ctc_word_collect(Value* roots, std::uint64_t count);
}

}  // namespace ctc::runtime
