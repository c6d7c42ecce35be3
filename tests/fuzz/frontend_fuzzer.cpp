// For libFuzzer: any bytes are accepted, or refused with a message. What is accepted must also
// print, read back with its type, and evaluate without a fault.
#include <cstdint>
#include <stdexcept>
#include <string_view>

#include "core/defaults.hpp"
#include "core/evaluator/evaluator.hpp"
#include "frontend/diagnostic.hpp"
#include "frontend/module.hpp"
#include "frontend/printing/source_printer.hpp"
#include "kernel/verify.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/explain/bad_loops.hpp"
#include "translate/lower/lower.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

using core::Program;
using core::System;

// These keep each input quick, and within the fuzzer's ordinary stack.
constexpr frontend::Limits small_limits{
    .budget = 2'000, .depth = 100, .type_size = 100, .import_depth = 0};

frontend::Module::Check verification() {
  return [](const Program& program, System system) {
    kernel::verify(program, {system, false, small_limits.budget}, translate::refusal_of_loop);
  };
}

void expect_reads_back(const Program& program, System system) {
  frontend::Sources sources;
  try {
    frontend::Module(sources, sources.add("result", frontend::print_source(program)), system,
                     small_limits, verification())
        .choose_entry(std::nullopt);
  } catch (const Error& error) {
    if (error.failure == Failure::Refused) throw std::logic_error(render(sources, error));
  }
}

void exercise(frontend::Sources& sources, std::string_view bytes) {
  frontend::Module module(sources, sources.add("input", bytes), std::nullopt, small_limits,
                          verification());
  static_cast<void>(module.listing());
  module.choose_entry(std::nullopt);
  const Program& program = module.program();
  if (module.system() == System::T) {
    expect_reads_back(translate::lower(program, std::nullopt, small_limits.budget).program,
                      System::CT);
  } else {
    expect_reads_back(translate::raise(program, small_limits.budget), System::T);
  }
  const core::Type type = program.definitions[program.entry].type;
  if (type.result().level() > 0) return;
  Program applied = translate::read_back(program);
  std::vector<core::TermId> arguments;
  for (const core::Type parameter : type.parameters())
    arguments.push_back(parameter.is_number() ? applied.numeral(2)
                                              : default_at(applied, parameter));
  applied.entry = applied.definitions.add(
      {.type = type.result(), .body = applied.call(applied.entry, std::move(arguments))});
  static_cast<void>(to_string(type.result(),
                              evaluate(applied, {}, {.steps = 2'000, .number_bits = 2'000}).value));
}

}  // namespace
}  // namespace ctc::testing

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer names it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ctc::frontend::Sources sources;
  try {
    ctc::testing::exercise(sources, {reinterpret_cast<const char*>(data), size});
  } catch (const ctc::Error& error) {
    static_cast<void>(render(sources, error));
  }
  return 0;
}
