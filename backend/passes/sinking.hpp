// Moves a lazy `let` inward to the branches that use it, where it is often needed and so no thunk.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] kernel::Program sink_lets(kernel::Program program);

}  // namespace ctc::backend
