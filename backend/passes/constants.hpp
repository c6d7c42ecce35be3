// Folds arithmetic on numerals, so that a loop does not work out `2 ^ 64` in each round.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program fold_constants(core::Program program);

}  // namespace ctc::backend
