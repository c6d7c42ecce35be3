// The back end's own representation as text, for `--dump`.
#pragma once

#include <string>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Registers are `n` for numbers, `f` for functions and `d` for data, with `?` if lazy; a last use
/// has `!`.
[[nodiscard]] std::string to_string(const ir::Module& module);

}  // namespace ctc::backend
