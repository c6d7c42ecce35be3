// Address space for a stack, reserved at once and touched as it is used. Running off its end meets
// a guard, and is a message with `Status::Limit` and not a signal.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ctc::runtime {

struct Reservation {
  char* start = nullptr;
  std::size_t bytes = 0;
};

/// Reserves `bytes`, or as much as the system grants, for the thread that will call `watch`.
[[nodiscard]] Reservation reserve(std::uint64_t bytes);

/// Has a fault of this thread on the guard reported.
void watch(const Reservation& reservation);

void unreserve(const Reservation& reservation);

}  // namespace ctc::runtime
