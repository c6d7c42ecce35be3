#include "translate/lower/lower.hpp"

#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::driver {

int lower(Input& input) {
  const core::Program& program = input.with_entry();
  const translate::Translation result =
      input.standard.system == core::System::T
          ? translate::lower(program, input.options.level, input.standard.budget)
          : translate::Translation{translate::as_terms(program, translate::Audience::Reader),
                                   level_of_circular(input, program)};
  print_translation(
      input, result, core::System::CT,
      {program.definitions[program.entry].type, input.options.level.value_or(result.level)});
  return 0;
}

}  // namespace ctc::driver
