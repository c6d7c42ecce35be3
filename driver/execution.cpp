#include "driver/execution.hpp"

#include <unistd.h>

#include <csignal>
#include <new>

#include "driver/json.hpp"
#include "driver/output.hpp"
#include "driver/terminal.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"

namespace ctc::driver {
namespace {

void report(const Error& error, const frontend::Sources& sources, bool as_json) {
  end_activity();
  if (!as_json) return tell(frontend::render(sources, error, colour()));
  try {
    print(json_of(sources, error));
  } catch (const Error& unwritable) {
    report(unwritable, sources, false);
  }
}

}  // namespace

void report_crashes() {
  struct sigaction action{};
  action.sa_flags = SA_ONSTACK;
  action.sa_handler = [](int signal) {
    runtime::complain_of_own_fault(
        {"stopped by signal ", runtime::Decimal(static_cast<std::uint64_t>(signal)).text()});
    _exit(static_cast<int>(runtime::Status::Fault));
  };
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP, SIGABRT})
    sigaction(signal, &action, nullptr);
}

int status_of(const std::function<int()>& work, const frontend::Sources& sources, bool as_json) {
  try {
    return work();
  } catch (const Error& error) {
    report(error, sources, as_json);
    return static_cast<int>(error.failure);
  } catch (const std::bad_alloc&) {
    runtime::out_of_memory();
  } catch (const std::exception& fault) {
    runtime::complain_of_own_fault({fault.what()});
    return static_cast<int>(runtime::Status::Fault);
  }
}

}  // namespace ctc::driver
