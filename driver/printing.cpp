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

void print_checked(const Input& input, const std::string& text, kernel::Type type,
                   const translate::Standard& standard, std::optional<unsigned> level) {
  show_activity("checking the result");
  frontend::Sources sources;
  try {
    frontend::Module module(sources, sources.add("<result>", text), standard.system,
                            input.options.limits);
    module.choose_entry(std::nullopt);
    const kernel::Program& program = module.program();
    if (program.definitions[program.entry].type != type)
      kernel::refuse({}, "the entry's type changed");
    translate::verify_result(program, standard, level);
  } catch (const kernel::Error& error) {
    if (error.failure == kernel::Failure::Limit) {
      throw kernel::Error(error.failure, {},
                          std::string("in checking the result, ") + error.what());
    }
    throw std::logic_error("a result does not read back:\n" + frontend::render(sources, error));
  }
  write_output(input.options.output.value_or("-"), text, input.sources);
}

translate::ClosedDerivation primitive_derivation(const kernel::Program& program,
                                                 const translate::Standard& standard,
                                                 std::optional<kernel::System> target) {
  kernel::Budget budget("spelling out the paper's rules", standard.budget);
  return translate::in_paper_rules(
      translate::close_derivation(program, frontend::spelled_out_primitives(), standard.system),
      target.value_or(standard.system), budget);
}

kernel::Program in_system_t(const Input& input, const kernel::Program& program) {
  kernel::Program raised = translate::raise(program, input.standard.budget);
  translate::verify_result(raised, {.budget = input.standard.budget}, std::nullopt);
  return raised;
}

void print_as_derivation(const Input& input, const kernel::Program& program,
                         const translate::Standard& standard, std::optional<unsigned> level) {
  const auto closed = input.options.primitive
                          ? primitive_derivation(program, standard)
                          : translate::close_derivation(program, frontend::spelled_out_primitives(),
                                                        standard.system);
  const kernel::Definition& entry = program.definitions[program.entry];
  print_checked(input, frontend::print_derivation(closed.steps, closed.root, entry.name),
                entry.type, standard, level);
}

void print_translation(const Input& input, const translate::Translation& result,
                       kernel::System system) {
  const translate::Standard standard{.system = system, .budget = input.standard.budget};
  const kernel::Program& program = result.program;
  if (input.options.derivation || input.options.primitive) {
    print_as_derivation(input, program, standard, result.level);
  } else {
    print_checked(input, frontend::print_source(program), program.definitions[program.entry].type,
                  standard, result.level);
  }
  for (const kernel::Note& note : result.notes) tell(input.sources, note);
}

}  // namespace ctc::driver
