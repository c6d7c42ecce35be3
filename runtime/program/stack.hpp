// A large stack, reserved but not touched until it is used, whose end is a message and not a
// signal.
#pragma once

#include <cstdint>

namespace ctc::runtime {

/// Runs `work` to its end on a stack of `bytes`, or of as much as the system grants.
/// Running off the end stops the process with `Status::Limit`.
void run_on_stack(std::uint64_t bytes, void (*work)(void*), void* context);

template <class Work>
void run_on_stack(std::uint64_t bytes, Work work) {
  run_on_stack(bytes, [](void* context) { (*static_cast<Work*>(context))(); }, &work);
}

}  // namespace ctc::runtime
