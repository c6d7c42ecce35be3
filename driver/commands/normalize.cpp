#include <fmt/format.h>

#include "core/traversal.hpp"
#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::driver {
namespace {

void require_no_cycle(const kernel::Program& program) {
  const kernel::Components groups = components_of(program);
  for (const kernel::DefinitionId id : reachable_definitions(program)) {
    if (!groups.around(id).cyclic) continue;
    const kernel::Definition& definition = program.definitions[id];
    kernel::refuse(definition.location,
                   fmt::format("only T is normalised, but `{}` is on a cycle", definition.name),
                   {{{}, "`ctc raise` turns CT into T"}});
  }
}

}  // namespace

int normalize(Input& input) {
  const kernel::Program& program = input.with_entry();
  require_no_cycle(translate::read_back(program));
  print_translation(input,
                    translate::normalize(program, input.options.level, input.standard.budget),
                    kernel::System::T);
  return 0;
}

}  // namespace ctc::driver
