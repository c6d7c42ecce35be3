// The signals that concern a line being edited, as bytes in a pipe that can be polled beside the
// keyboard.
//
// libedit's own EL_SIGNAL will not do. It counts on each signal to interrupt its read, but the
// system hands them to the main thread, and commands run on another.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

namespace ctc::driver {

/// Catches them in its lifetime.
class TerminalSignals {
 public:
  TerminalSignals() {
    if (ends[0] < 0 && pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) return;
    on_resize_ = std::signal(SIGWINCH, record);
    on_resume_ = std::signal(SIGCONT, record);
    on_stop_ = std::signal(SIGTSTP, record);
    if (on_stop_ == SIG_IGN) std::signal(SIGTSTP, SIG_IGN);
  }

  ~TerminalSignals() {
    if (ends[0] < 0) return;
    std::signal(SIGWINCH, on_resize_);
    std::signal(SIGCONT, on_resume_);
    std::signal(SIGTSTP, on_stop_);
  }

  TerminalSignals(const TerminalSignals&) = delete;
  TerminalSignals& operator=(const TerminalSignals&) = delete;

  /// Can be read while there is a signal to take.
  [[nodiscard]] static int descriptor() { return ends[0]; }

  /// The next signal, or 0.
  [[nodiscard]] static int take() {
    unsigned char signal = 0;
    return read(ends[0], &signal, 1) == 1 ? signal : 0;
  }

  /// Does what SIGTSTP would have done, and returns when the process goes on.
  static void stop() {
    std::signal(SIGTSTP, SIG_DFL);
    std::raise(SIGTSTP);
    std::signal(SIGTSTP, record);
  }

 private:
  using Handler = void (*)(int);

  static void record(int signal) {
    const int earlier = errno;
    const auto byte = static_cast<unsigned char>(signal);
    [[maybe_unused]] const auto written = write(ends[1], &byte, 1);
    errno = earlier;
  }

  // Never closed, since a handler may be running on another thread.
  static inline std::array<int, 2> ends{-1, -1};

  Handler on_resize_ = SIG_DFL;
  Handler on_resume_ = SIG_DFL;
  Handler on_stop_ = SIG_DFL;
};

}  // namespace ctc::driver
