#include "driver/terminal.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <system_error>
#include <thread>

namespace ctc::driver {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

std::string_view setting(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal() {
  static const bool answer = isatty(STDERR_FILENO) != 0 && setting("TERM") != "dumb";
  return answer;
}

// The ticker outlives `main`, so none of these has a destructor to run.
std::mutex status_lock;
std::atomic<const char*> current_activity = nullptr;
Clock::time_point activity_start;
std::atomic<bool> status_is_shown = false;

void erase_status() {
  constexpr std::string_view erasure = "\r\033[K";
  if (!status_is_shown.exchange(false)) return;
  [[maybe_unused]] const auto written = write(STDERR_FILENO, erasure.data(), erasure.size());
}

[[noreturn]] void tick() {
  for (;;) {
    std::this_thread::sleep_for(250ms);
    const std::scoped_lock hold(status_lock);
    const auto elapsed = Clock::now() - activity_start;
    const char* const activity = current_activity;
    if (activity == nullptr || elapsed < 2s) continue;
    std::fprintf(stderr, "\rctc: %s, %ld s\033[K", activity, elapsed / 1s);
    status_is_shown = true;
  }
}

bool start_ticker() {
  try {
    std::thread(tick).detach();
    return true;
  } catch (const std::system_error&) {
    return false;
  }
}

}  // namespace

frontend::Colour colour() {
  return is_terminal() && setting("NO_COLOR").empty() ? frontend::Colour::On
                                                      : frontend::Colour::Off;
}

void tell(std::string_view text) {
  const std::scoped_lock hold(status_lock);
  erase_status();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void tell(const frontend::Sources& sources, const Note& note, frontend::Severity severity) {
  tell(frontend::render(sources, note, severity, colour()));
}

void show_activity(const char* activity) {
  static const bool is_ticking = is_terminal() && start_ticker();
  if (!is_ticking) return;
  const std::scoped_lock hold(status_lock);
  if (current_activity.exchange(activity) == nullptr) activity_start = Clock::now();
}

void end_activity() {
  const std::scoped_lock hold(status_lock);
  interrupt_activity();
}

void interrupt_activity() {
  current_activity = nullptr;
  erase_status();
}

}  // namespace ctc::driver
