// Passes 0, or the like for data, for each parameter that holds no function and is only ever handed
// on to others like it. An accumulator that nothing reads would otherwise be a growing chain of
// thunks.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program drop_unused_arguments(core::Program program);

}  // namespace ctc::backend
