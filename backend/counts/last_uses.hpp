// Finds where each register dies, as if each had a reference of its own.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Marks last uses, and releases each register on the paths that have none. An instruction that
/// only looks at an operand is never its last use. Fields that nothing uses are not opened.
void mark_last_uses(ir::Function& function);

[[nodiscard]] ir::Instruction release_of(ir::Register dead);

}  // namespace ctc::backend
