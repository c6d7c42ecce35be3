#include "driver/printing.hpp"

#include <stdexcept>

#include "driver/output.hpp"
#include "driver/terminal.hpp"
#include "frontend/printing/derivation_printer.hpp"
#include "frontend/printing/source_printer.hpp"
#include "translate/derivations/closed_derivation.hpp"
#include "translate/derivations/paper_rules.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::driver {

void print_checked(const Input& input, const std::string& text, const kernel::Standard& standard,
                   const kernel::Promise& promise) {
  show_activity("checking the result");
  frontend::Sources sources;
  try {
    frontend::Module module(sources, sources.add("<result>", text), standard.system,
                            input.options.limits);
    module.choose_entry(std::nullopt);
    kernel::verify_result(module.program(), standard, promise);
  } catch (const Error& error) {
    if (error.failure == Failure::Limit) {
      throw Error(error.failure, {}, std::string("in checking the result, ") + error.what());
    }
    throw std::logic_error("a result does not read back:\n" + frontend::render(sources, error));
  }
  write_output(input.options.output.value_or("-"), text, input.sources);
}

kernel::Promise promise_of_entry(const Input& input, const core::Program& program) {
  return {program.definitions[program.entry].type, input.levels[program.entry]};
}

kernel::Promise promise_in_t(const Input& input, const core::Program& program) {
  kernel::Promise promise = promise_of_entry(input, program);
  if (input.standard.system == core::System::CT) ++promise.level;
  return promise;
}

translate::ClosedDerivation primitive_derivation(const core::Program& program,
                                                 const kernel::Standard& standard,
                                                 std::optional<core::System> target) {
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

void print_as_derivation(const Input& input, const core::Program& program,
                         const kernel::Standard& standard, const kernel::Promise& promise) {
  const auto closed = input.options.primitive
                          ? primitive_derivation(program, standard)
                          : translate::close_derivation(program, frontend::spelled_out_primitives(),
                                                        standard.system);
  const core::Definition& entry = program.definitions[program.entry];
  print_checked(input, frontend::print_derivation(closed.steps, closed.root, entry.name), standard,
                promise);
}

void print_translation(const Input& input, const translate::Translation& result,
                       core::System system, const kernel::Promise& promise) {
  const kernel::Standard standard{.system = system, .budget = input.standard.budget};
  const core::Program& program = result.program;
  if (input.options.derivation || input.options.primitive) {
    print_as_derivation(input, program, standard, promise);
  } else {
    print_checked(input, frontend::print_source(program), standard, promise);
  }
  for (const Note& note : result.notes) tell(input.sources, note);
}

}  // namespace ctc::driver
