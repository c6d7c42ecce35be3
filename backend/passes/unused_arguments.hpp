// Passes 0 for each number parameter that is only ever handed on to others like it. An accumulator
// that nothing reads would otherwise be a growing chain of thunks.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program drop_unused_arguments(core::Program program);

}  // namespace ctc::backend
