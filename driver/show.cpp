#include "driver/commands.hpp"
#include "driver/printing.hpp"

namespace ctc::driver {

int show(Input& input) {
  const kernel::Program& program = input.with_entry();
  print_as_derivation(input, program, input.standard, input.levels[program.entry]);
  return 0;
}

}  // namespace ctc::driver
