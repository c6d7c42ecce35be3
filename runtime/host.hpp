// What differs between the two builds of the runtime.
//
// A program owns its process: it takes over GMP's allocator, catches faults on its stack's guard,
// and exits on a limit. A library does none of that; see library/library.hpp.
#pragma once

#include <cstdint>

#ifdef CTC_LIBRARY
#define CTC_PER_THREAD thread_local
#else
#define CTC_PER_THREAD
#endif

namespace ctc::runtime {

struct Number;

#ifdef CTC_LIBRARY
/// Charges the heap for a number's digits, which GMP has allocated by itself.
void count_digits(Number* number);

/// Notes that they have been freed, though the number's own block may stay a while.
void forget_digits(Number* number);
#else
inline void count_digits(Number* /*number*/) {}
inline void forget_digits(Number* /*number*/) {}
#endif

[[noreturn]] void number_too_long(std::uint64_t most_bits);

/// Ends the process, for a fault of the compiler or the runtime.
[[noreturn]] void internal_fault(const char* what);

/// How much the word version may take for its region.
[[nodiscard]] std::uint64_t region_bytes();

}  // namespace ctc::runtime
