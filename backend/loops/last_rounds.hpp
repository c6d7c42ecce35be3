// Sets apart the last rounds of a loop, if all the others need its accumulators.
//
// In `fib (p + 1) a b = fib p b (a + b)` the last round does not need `a + b`, so as written no
// round may compute it. But every round before the last two does, and a loop that stops there is
// strict.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program split_last_rounds(core::Program program);

}  // namespace ctc::backend
