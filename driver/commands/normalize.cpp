#include <fmt/format.h>

#include "core/traversal.hpp"
#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::driver {
namespace {

void require_no_cycle(const core::Program& program) {
  const Components groups = components_of(program);
  for (const core::DefinitionId id : reachable_definitions(program)) {
    if (!groups.around(id).cyclic) continue;
    const core::Definition& definition = program.definitions[id];
    refuse(definition.location,
           fmt::format("only T is normalised, but `{}` is on a cycle", definition.name),
           {{{}, "`ctc raise` turns CT into T"}});
  }
}

}  // namespace

int normalize(Input& input) {
  const core::Program& program = input.with_entry();
  require_no_cycle(translate::read_back(program));
  const translate::Translation result =
      translate::normalize(program, input.options.level, input.standard.budget);
  print_translation(input, result, core::System::T,
                    {.type = program.definitions[program.entry].type,
                     .level = input.options.level.value_or(result.level),
                     .bounds_all_types = true});
  return 0;
}

}  // namespace ctc::driver
