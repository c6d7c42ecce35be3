// Makes each `let rec` a definition that takes what it captures.
#pragma once

#include <map>
#include <vector>

#include "core/program.hpp"

namespace ctc::frontend {

/// The variables of `let`s that are in scope in their own values, and where they are named.
using RecursiveLets = std::map<core::VariableId, Location>;

/// Returns the definitions that it adds for those in `id`.
std::vector<core::DefinitionId> lift_recursive_lets(core::Program& program, core::DefinitionId id,
                                                    const RecursiveLets& lets);

}  // namespace ctc::frontend
