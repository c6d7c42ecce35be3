// A compiled entry as a function of a host program, whose signals and allocator it leaves alone.
//
// All state is per thread, and nothing outlives a call: its blocks are listed and freed together,
// however it ends. Generated code compares the stack pointer with a limit. A call starts on its
// caller's stack; the language is pure, so if that runs short the call starts again on a thread
// with a large one.
#pragma once

#include <gmp.h>

#include <cstdint>

#include "runtime/abi.hpp"

namespace ctc::runtime {

/// The `ctc_status` of a generated header.
enum class Outcome : int { Done, Overflow, OutOfStack, OutOfMemory, Negative };

/// Ends the call in hand.
[[noreturn]] void abandon_call(Outcome outcome);

/// The heap of one call.
void open_heap(std::uint64_t bytes);
void close_heap();

extern "C" {

extern thread_local std::uint64_t ctc_stack_limit;
[[noreturn]] void ctc_out_of_stack();

// These set `result` only if they return `Done`.
Outcome ctc_call_on_words(const Entry* entry, std::uint64_t* result,
                          const std::uint64_t* arguments);
Outcome ctc_call_on_integers(const Entry* entry, mpz_ptr result, const mpz_srcptr* arguments);

/// In bytes, for each later call of any thread; 0 asks for the default.
void ctc_choose_limits(std::uint64_t stack, std::uint64_t heap);
}

}  // namespace ctc::runtime
