#include <algorithm>
#include <csignal>
#include <cstdio>
#include <new>

#include "driver/command_line.hpp"
#include "driver/json.hpp"
#include "driver/output.hpp"
#include "driver/terminal.hpp"
#include "runtime/failure.hpp"
#include "runtime/memory.hpp"
#include "runtime/stack.hpp"

namespace ctc::driver {
namespace {

constexpr int internal_error = 70;

void report(const kernel::Error& error, const frontend::Sources& sources, bool as_json) {
  end_activity();
  if (!as_json) return tell(render(sources, error, colour()));
  try {
    write_output("-", json_of(sources, error), sources);
  } catch (const kernel::Error& unwritable) {
    report(unwritable, sources, false);
  }
}

int execute(const Invocation& invocation) {
  frontend::Sources sources;
  try {
    Input input(invocation.options, sources);
    show_activity(invocation.activity);
    return invocation.command(input);
  } catch (const kernel::Error& error) {
    report(error, sources, invocation.options.json);
    return static_cast<int>(error.failure);
  } catch (const std::bad_alloc&) {
    runtime::out_of_memory();
  } catch (const std::exception& fault) {
    end_activity();
    std::fprintf(stderr,
                 "ctc: internal error: %s\nnote: this is a fault of ctc, not of your program\n",
                 fault.what());
    return internal_error;
  }
}

int start(int count, char** words) {
  const auto parsed = parse_command_line(count, words);
  const auto* invocation = std::get_if<Invocation>(&parsed);
  if (invocation == nullptr) return *std::get_if<int>(&parsed);

  // A failed write is reported where it happens.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  runtime::before_complaints(end_activity);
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
