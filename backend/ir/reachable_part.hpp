// Cuts a module down to what some of its functions need.
#pragma once

#include <span>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// The roots, which differ, keep their order and come first, and the first is the entry.
[[nodiscard]] ir::Module reachable_part(ir::Module module, std::span<const ir::FunctionId> roots);

}  // namespace ctc::backend
