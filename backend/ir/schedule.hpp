// Decides when each value is computed, and so turns a lazy program into strict first-order code:
// at once if it is needed or cheap, and otherwise in a thunk.
//
// A parameter that is not needed is still taken to be evaluated, until some call passes it a thunk.
#pragma once

#include <span>

#include "backend/ir/ir.hpp"
#include "core/program.hpp"

namespace ctc::backend {

struct Scheduling {
  ir::Version version = ir::Version::General;
  bool speculate = true;
  bool leave_holes = true;  ///< See loops/holes.hpp.
};

/// Schedules all that `roots` reach, of which the first is the entry. The program's calls must have
/// been saturated, and its connectives expanded.
[[nodiscard]] ir::Module schedule(const core::Program& program,
                                  std::span<const core::DefinitionId> roots, Scheduling how);

}  // namespace ctc::backend
