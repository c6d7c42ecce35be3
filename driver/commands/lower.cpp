#include "translate/lower/lower.hpp"

#include <fmt/format.h>

#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::driver {
namespace {

/// A CT program is its own lowering, at its own level.
translate::Translation unchanged(const Input& input, const core::Program& program) {
  const core::Definition& entry = program.definitions[program.entry];
  const unsigned level = input.levels[program.entry];
  if (input.options.level.value_or(level) < level) {
    refuse(entry.location,
           fmt::format("cannot lower to level {}: `{}` is in CT_{} already, and only T is lowered; "
                       "the least level that works is {}",
                       *input.options.level, entry.name, level, level));
  }
  return {translate::as_terms(program, translate::Audience::Reader), level};
}

}  // namespace

int lower(Input& input) {
  const core::Program& program = input.with_entry();
  const translate::Translation result =
      input.standard.system == core::System::T
          ? translate::lower(program, input.options.level, input.standard.budget)
          : unchanged(input, program);
  print_translation(
      input, result, core::System::CT,
      {program.definitions[program.entry].type, input.options.level.value_or(result.level)});
  return 0;
}

}  // namespace ctc::driver
