#include <algorithm>
#include <csignal>
#include <new>

#include "driver/command_line.hpp"
#include "driver/execution.hpp"
#include "driver/terminal.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"
#include "runtime/program/stack.hpp"

namespace ctc::driver {
namespace {

int execute(const Invocation& invocation) {
  frontend::Sources sources;
  return status_of([&] { return invocation.command(invocation.options, sources); }, sources,
                   invocation.options.json);
}

int start(int count, char** words) {
  report_crashes();
  // A failed write is reported where it happens.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const auto parsed = parse_command_line(count, words);
  const auto* invocation = std::get_if<Invocation>(&parsed);
  if (invocation == nullptr) return *std::get_if<int>(&parsed);

  runtime::before_complaints(interrupt_activity);
  std::set_new_handler(runtime::out_of_memory);
  const std::uint64_t memory = runtime::available_memory();
  runtime::limit_heap(memory / 2);

  // Passes recurse over terms, so they get a stack that only a term far past --max-depth can fill.
  int status = 0;
  runtime::run_on_stack(std::max(invocation->options.memory.stack, memory / 8),
                        [&] { status = execute(*invocation); });
  return status;
}

}  // namespace
}  // namespace ctc::driver

int main(int count, char** words) { return ctc::driver::start(count, words); }
