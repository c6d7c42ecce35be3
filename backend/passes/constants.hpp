// Folds arithmetic on numerals, so that a loop does not work out `2 ^ 64` in each round.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] kernel::Program fold_constants(kernel::Program program);

}  // namespace ctc::backend
