#include "translate/raise/raise.hpp"

#include "driver/commands/commands.hpp"
#include "driver/printing.hpp"

namespace ctc::driver {

int raise(Input& input) {
  const core::Program& program = input.with_entry();
  const kernel::Promise promise = promise_in_t(input, program);
  print_translation(input, {translate::raise(program, input.standard.budget), promise.level},
                    core::System::T, promise);
  return 0;
}

}  // namespace ctc::driver
