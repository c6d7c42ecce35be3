// Calls a loop directly where a definition only starts it. The passes on loops leave such a wrapper
// for each, and LLVM takes as long over it as over a short loop.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

/// The program's calls must have been saturated.
[[nodiscard]] core::Program skip_wrappers(core::Program program);

}  // namespace ctc::backend
