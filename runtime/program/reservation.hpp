// Address space that is reserved at once and touched as it is used. Running off its end meets a
// guard, and is a message with `Status::Limit` and not a signal.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ctc::runtime {

struct Reservation {
  enum class Use : std::uint8_t {
    Stack,   ///< It grows down.
    Region,  ///< It grows up.
  };

  char* start = nullptr;
  std::size_t bytes = 0;
  Use use = Use::Stack;
};

/// Reserves `bytes`, or as much as the system grants, for the thread that will call `watch`.
/// A region is watched at once.
[[nodiscard]] Reservation reserve(Reservation::Use use, std::uint64_t bytes);

/// Has a fault of this thread on the guard reported.
void watch(const Reservation& reservation);

/// Does nothing if it is empty, and leaves it so.
void unreserve(Reservation& reservation);

}  // namespace ctc::runtime
