#include "support/programs.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <stdexcept>

#include "backend/llvm/jit.hpp"
#include "backend/llvm/machine_code.hpp"

#include "frontend/diagnostic.hpp"
#include "frontend/module.hpp"
#include "frontend/printing/derivation_printer.hpp"
#include "runtime/memory/stress.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/stack.hpp"
#include "translate/derivations/closed_derivation.hpp"
#include "translate/derivations/paper_rules.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/explain/bad_loops.hpp"

namespace ctc::testing {
namespace {

Checked checked_in(frontend::Sources& sources, const std::string& text, System system) {
  const kernel::Standard standard{system};
  kernel::LevelTable levels;
  frontend::Module module(sources, sources.add("test", text), system, {},
                          [&](const core::Program& program, System) {
                            levels = kernel::verify(program, standard, translate::refusal_of_loop);
                          });
  module.choose_entry(std::nullopt);
  const unsigned level = levels[module.program().entry];
  return {std::move(module.program()), standard, level};
}

void print_value(const runtime::Entry& entry, const Numbers& tuple, Allowance allowance,
                 std::FILE* out) {
  std::vector<runtime::Value> arguments;
  for (const mpz_class& number : tuple)
    arguments.push_back(runtime::number_from(number.get_mpz_t()));
  runtime::work_done = 0;
  const runtime::Value value = entry.call(arguments.data());
  gmp_fprintf(out, "%Zd\n", runtime::Digits(value).get());
  runtime::release(value);
  if (runtime::work_done > allowance.work)
    fmt::print(out, "after {} steps, of {} allowed\n", runtime::work_done, allowance.work);
  std::fflush(out);
}

void print_values(const runtime::Entry& entry, const std::vector<Numbers>& tuples,
                  std::vector<Allowance> allowances, std::FILE* out) {
  constexpr std::uint64_t most_stack = 64U << 20U;
  if (tuples.empty()) return;
  allowances.resize(tuples.size());
  // Constants and pools outlast a tuple, so one limit on memory serves them all.
  const std::uint64_t bytes = std::ranges::max(allowances, {}, &Allowance::bytes).bytes;
  runtime::limit_heap(bytes);
  runtime::run_on_stack(std::min(bytes, most_stack), [&] {
    for (std::size_t index = 0; index < tuples.size(); ++index)
      print_value(entry, tuples[index], allowances[index], out);
  });
  runtime::forget_constants();
  if (runtime::live_objects() != 0) fmt::print(out, "{} objects leaked\n", runtime::live_objects());
}

}  // namespace

Checked checked(const std::string& text, System system) {
  frontend::Sources sources;
  try {
    return checked_in(sources, text, system);
  } catch (const Error& error) {
    throw std::runtime_error(render(sources, error) + text);
  }
}

std::string refusal_of(const std::string& text, System system) {
  frontend::Sources sources;
  try {
    static_cast<void>(checked_in(sources, text, system));
    return "";
  } catch (const Error& error) {
    return render(sources, error);
  }
}

core::Evaluation evaluation_of(const core::Program& program, const Numbers& arguments,
                               const core::EvaluationLimits& limits) {
  return evaluate(translate::read_back(program), arguments, limits);
}

std::string value_of(const std::string& text, const Numbers& arguments, System system) {
  return evaluation_of(checked(text, system).program, arguments).number().get_str();
}

std::string derivation_of(const core::Program& program, System system, bool primitive) {
  static const core::Program primitives = frontend::spelled_out_primitives();
  auto closed = translate::close_derivation(program, primitives, system);
  Budget budget("spelling");
  if (primitive) closed = translate::in_paper_rules(std::move(closed), system, budget);
  return frontend::print_derivation(closed.steps, closed.root, "main");
}

std::string native_values(const core::Program& lowered, unsigned optimisation,
                          const std::vector<Numbers>& tuples, backend::Settings settings,
                          const std::vector<Allowance>& allowances) {
  constexpr unsigned seconds_before_giving_up = 60;
  settings.verify = true;
  const auto entry = backend::load(
      backend::generate(backend::to_ir(lowered, settings), {.optimisation = optimisation}));
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
  const pid_t child = fork();
  if (child == 0) {
    // Catch2's handlers would report a crash of the child as one of the test program.
    for (const int signal : {SIGSEGV, SIGABRT, SIGILL, SIGFPE}) std::signal(signal, SIG_DFL);
    alarm(seconds_before_giving_up);
    std::FILE* const out = fdopen(ends[1], "w");
    print_values(*entry, tuples, allowances, out);
    _exit(std::fclose(out));
  }
  close(ends[1]);
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = read(ends[0], buffer.data(), buffer.size())) > 0;) {
    text.append(buffer.data(), static_cast<std::size_t>(count));
  }
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  return status == 0 ? text : fmt::format("{}ended with wait status {:#x}\n", text, status);
}

}  // namespace ctc::testing
