#include "translate/raise/raise.hpp"

#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"

namespace ctc::driver {

int raise(Input& input) {
  const core::Program& program = input.with_entry();
  const unsigned level =
      input.levels[program.entry] + (input.standard.system == core::System::CT ? 1 : 0);
  print_translation(input, {translate::raise(program, input.standard.budget), level},
                    core::System::T);
  return 0;
}

}  // namespace ctc::driver
