#include "translate/encode/encode.hpp"

#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"

namespace ctc::driver {

int encode(Input& input) {
  const core::Program& program = input.with_entry();
  const core::Definition& entry = program.definitions[program.entry];
  const core::System system = input.standard.system;
  const translate::Translation result =
      translate::encode(program, system, input.levels[program.entry], input.standard.budget);
  print_translation(input, result, system, {translate::encoded_type(entry.type), result.level},
                    {.heading = translate::legend_of(entry), .has_no_data = true});
  return 0;
}

}  // namespace ctc::driver
