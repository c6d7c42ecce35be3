// Moves a lazy `let` inward to the branches that use it, where it is often needed and so no thunk.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program sink_lets(core::Program program);

}  // namespace ctc::backend
