#include "driver/printing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "driver/output.hpp"
#include "driver/terminal.hpp"
#include "frontend/printing/derivation_printer.hpp"
#include "frontend/printing/source_printer.hpp"
#include "translate/derivations/closed_derivation.hpp"
#include "translate/derivations/paper_rules.hpp"
#include "translate/encode/encode.hpp"
#include "translate/explain/bad_loops.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::driver {
namespace {

/// Only what progresses can be encoded, whatever the command allows.
core::Program checked_encoding(const core::Program& program, kernel::Standard standard) {
  standard.allow_partial = false;
  const unsigned level =
      kernel::verify(program, standard, translate::refusal_of_loop)[program.entry];
  translate::Translation result =
      translate::encode(program, standard.system, level, standard.budget);
  kernel::verify_result(
      result.program, standard,
      {translate::encoded_type(program.definitions[program.entry].type), result.level});
  return std::move(result.program);
}

}  // namespace

void print_checked(const Input& input, const std::string& text, const kernel::Standard& standard,
                   const kernel::Promise& promise, const Encoding& encoding) {
  const std::string whole = encoding.heading + text;
  show_activity("checking the result");
  frontend::Sources sources;
  try {
    frontend::Module module(sources, sources.add("<result>", whole), standard.system,
                            input.options.limits);
    module.choose_entry(std::nullopt);
    kernel::verify_result(module.program(), standard, promise);
    if (encoding.has_no_data && translate::has_data(module.program()))
      throw std::logic_error("data is left in an encoded program");
  } catch (const Error& error) {
    if (error.failure == Failure::Limit) {
      throw Error(error.failure, {}, std::string("in checking the result, ") + error.what());
    }
    throw std::logic_error("a result does not read back:\n" + frontend::render(sources, error));
  }
  write_output(input.options.output.value_or("-"), whole, input.sources);
}

kernel::Promise promise_of_entry(const Input& input, const core::Program& program) {
  return {program.definitions[program.entry].type, input.levels[program.entry]};
}

unsigned level_of_circular(const Input& input, const core::Program& program) {
  const core::Definition& entry = program.definitions[program.entry];
  const unsigned level = input.levels[program.entry];
  if (const unsigned wanted = input.options.level.value_or(level); wanted < level) {
    refuse(entry.location,
           fmt::format("cannot lower to level {}: `{}` is in CT_{} already, and only T is lowered; "
                       "the least level that works is {}",
                       wanted, entry.name, level, level));
  }
  return level;
}

kernel::Promise promise_in_t(const Input& input, const core::Program& program) {
  kernel::Promise promise = promise_of_entry(input, program);
  if (input.standard.system == core::System::CT) ++promise.level;
  return promise;
}

translate::ClosedDerivation primitive_derivation(const core::Program& program,
                                                 const kernel::Standard& standard,
                                                 std::optional<core::System> target) {
  if (translate::has_data(program))
    return primitive_derivation(checked_encoding(program, standard), standard, target);
  Budget budget("spelling out the paper's rules", standard.budget);
  return translate::in_paper_rules(
      translate::close_derivation(program, frontend::spelled_out_primitives(), standard.system),
      target.value_or(standard.system), budget);
}

core::Program in_system_t(const Input& input, const core::Program& program) {
  core::Program raised = translate::raise(program, input.standard.budget);
  kernel::verify_result(raised, {.budget = input.standard.budget}, promise_in_t(input, program));
  return raised;
}

core::Program in_pure_t(const Input& input, const core::Program& program) {
  core::Program raised = in_system_t(input, program);
  if (!translate::has_data(raised)) return raised;
  return checked_encoding(raised, {.budget = input.standard.budget});
}

kernel::Promise promise_encoded(kernel::Promise promise, const core::Program& program,
                                core::System system) {
  if (!translate::has_data(program)) return promise;
  return {translate::encoded_type(promise.type),
          std::max(promise.level, system == core::System::T ? 1U : 0U)};
}

void print_as_derivation(const Input& input, const core::Program& program,
                         const kernel::Standard& standard, const kernel::Promise& promise,
                         const Encoding& encoding) {
  const auto closed = input.options.primitive
                          ? primitive_derivation(program, standard)
                          : translate::close_derivation(program, frontend::spelled_out_primitives(),
                                                        standard.system);
  const core::Definition& entry = program.definitions[program.entry];
  const std::string text = frontend::print_derivation(closed.steps, closed.root, entry.name);
  if (!input.options.primitive) return print_checked(input, text, standard, promise, encoding);
  print_checked(input, text, standard, promise_encoded(promise, program, standard.system),
                {.heading = encoding.heading + translate::legend_of(entry), .has_no_data = true});
}

void print_translation(const Input& input, const translate::Translation& result,
                       core::System system, const kernel::Promise& promise,
                       const Encoding& encoding) {
  const kernel::Standard standard{.system = system, .budget = input.standard.budget};
  const core::Program& program = result.program;
  if (input.options.derivation || input.options.primitive) {
    print_as_derivation(input, program, standard, promise, encoding);
  } else {
    print_checked(input, frontend::print_source(program), standard, promise, encoding);
  }
  for (const Note& note : result.notes) tell(input.sources, note);
}

}  // namespace ctc::driver
