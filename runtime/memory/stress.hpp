// What code that was compiled to be tested turns on: poison in freed memory, and a count of work.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/host.hpp"

namespace ctc::runtime {

/// Set by `ctc_stress`.
extern CTC_PER_THREAD bool is_stressed;

/// Steps counted under stress, and limbs that arithmetic has gone through.
extern CTC_PER_THREAD std::uint64_t work_done;

/// As a byte of a value it is a pointer to nowhere, and as a kind it is none.
inline constexpr int poison = 0xDB;

struct FreedBlock {
  void* start;
  std::size_t words;
  bool is_pooled;  ///< It goes back to its page, not to the heap.
};

/// Keeps a block for a while, so that a stale pointer meets the poison. Returns the one whose time
/// is up, which at first is empty.
[[nodiscard]] FreedBlock quarantine(FreedBlock block);

[[nodiscard]] std::size_t blocks_in_quarantine();

/// Forgets the blocks that wait, for a caller who is about to free the whole heap.
void disown_quarantine();

}  // namespace ctc::runtime
