#include "base/process/interruptions.hpp"

#include <unistd.h>

#include <atomic>

namespace ctc {
namespace {

std::atomic<int> pending_signal = 0;
std::atomic<pid_t> running_child = 0;

void defer_signal(int signal) {
  pending_signal = signal;
  if (const pid_t child = running_child; child != 0) kill(child, signal);
}

}  // namespace

DeferredInterruptions::DeferredInterruptions() {
  struct sigaction action{};
  action.sa_handler = defer_signal;
  action.sa_flags = SA_RESTART;
  for (std::size_t index = 0; index < signals.size(); ++index) {
    sigaction(signals[index], nullptr, &earlier_[index]);
    if (earlier_[index].sa_handler != SIG_IGN) sigaction(signals[index], &action, nullptr);
  }
}

DeferredInterruptions::~DeferredInterruptions() {
  for (std::size_t index = 0; index < signals.size(); ++index)
    sigaction(signals[index], &earlier_[index], nullptr);
  if (const int signal = pending_signal.exchange(0); signal != 0) std::raise(signal);
}

bool DeferredInterruptions::any_came() { return pending_signal != 0; }

void DeferredInterruptions::share_with(pid_t child) {
  running_child = child;
  if (any_came()) defer_signal(pending_signal);
}

}  // namespace ctc
