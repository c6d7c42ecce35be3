// Chooses where the general version attempts the word version.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Drops the functions that still need a cell, with all that use them, and fills in `attempted`.
[[nodiscard]] ir::Module choose_attempts(ir::Module words);

}  // namespace ctc::backend
