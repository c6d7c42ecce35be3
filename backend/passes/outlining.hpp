// Cuts very long bodies into definitions of a bounded size, since several of LLVM's passes are
// quadratic in the size of a function.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program outline_long_bodies(core::Program program);

}  // namespace ctc::backend
