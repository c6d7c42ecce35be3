// Gives the inner loop of a lexicographic recursion a definition of its own.
//
// In `f (x + 1) (y + 1) = g (f (x + 1) y)` the call keeps the parameter that was matched first, so
// it comes back to the same branch. That branch is then a recursion on `y` alone, which later
// passes know.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program separate_inner_loops(core::Program program);

}  // namespace ctc::backend
