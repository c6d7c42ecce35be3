// Puts off the signals that end a process, so that temporary files are removed first.
#pragma once

#include <sys/types.h>

#include <array>
#include <csignal>

namespace ctc {

/// A signal that comes in its lifetime takes effect at the end of it. They do not nest.
class DeferredInterruptions {
 public:
  DeferredInterruptions();
  ~DeferredInterruptions();
  DeferredInterruptions(const DeferredInterruptions&) = delete;
  DeferredInterruptions& operator=(const DeferredInterruptions&) = delete;

  [[nodiscard]] static bool any_came();

  /// Passes them on to a child, so that waiting for it is short. 0 is no child.
  static void share_with(pid_t child);

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

  std::array<struct sigaction, signals.size()> earlier_{};
};

}  // namespace ctc
