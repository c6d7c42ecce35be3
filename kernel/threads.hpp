// Makes the threads of recursive definitions explicit.
//
// An argument such as `succ x`, `0`, `n - 1` or `y :: ys` may rebuild a value that the branch
// already has in a variable. It is replaced by that variable, so that later passes need follow only
// variables. Tests of a variable against zero become matches on it, which is what gives `n - 1` its
// variable.
#pragma once

#include "core/program.hpp"

namespace ctc::kernel {

[[nodiscard]] core::Program resolve_threads(core::Program program);

}  // namespace ctc::kernel
