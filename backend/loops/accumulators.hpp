// Gives a recursion under additions an accumulator: `f x = a + f y` becomes the loop
// `sum x total = sum y (total + a)`. Addition is associative, and no partial sum exceeds the whole.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program accumulate_sums(core::Program program);

}  // namespace ctc::backend
