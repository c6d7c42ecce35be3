// From a lowered program to the back end's own representation.
#pragma once

#include "backend/ir.hpp"
#include "kernel/program.hpp"

namespace ctc::backend {

/// The program has no `rec` and no derivation, and its entry has a parameter for each of its
/// arguments, which are numbers. The passes keep the cost model, so they run at every -O level.
[[nodiscard]] ir::Module to_ir(kernel::Program program);

}  // namespace ctc::backend
