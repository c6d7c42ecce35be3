// Turns primitive recursion that always needs its previous value into a loop that counts up.
//
//     f xs 0 = b                       f xs n = up xs n 0 b
//     f xs (p + 1) = s (f xs p)        up xs n p r = if p >= n then r else up xs n (p + 1) (s r)
//
// The loop does the same steps in the same order, and needs no stack.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program count_upward(core::Program program);

}  // namespace ctc::backend
