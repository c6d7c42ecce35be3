// How a child process ended.
#pragma once

#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <optional>

#include "base/process/interruptions.hpp"

namespace ctc {

/// Call this before starting a child. If whoever started us ignored SIGCHLD, the system would throw
/// away the statuses of our children, and of theirs.
inline void keep_statuses_of_children() { std::signal(SIGCHLD, SIG_DFL); }

/// The status as `waitpid` gives it, or nothing if it is lost. Interruptions that are deferred
/// meanwhile go to the child too.
[[nodiscard]] inline std::optional<int> wait_for(pid_t child) {
  DeferredInterruptions::share_with(child);
  int status = 0;
  pid_t ended = waitpid(child, &status, 0);
  while (ended < 0 && errno == EINTR) ended = waitpid(child, &status, 0);
  DeferredInterruptions::share_with(0);
  return ended == child ? std::optional(status) : std::nullopt;
}

}  // namespace ctc
