// Takes the norms of `{measure …}` out of a body, where they have stood as unused `let`s so that
// they went through all that the body did.
#pragma once

#include <set>

#include "core/program.hpp"

namespace ctc::frontend {

/// `marked` are the variables of those `let`s.
void extract_suggestions(core::Program& program, core::DefinitionId id,
                         const std::set<core::VariableId>& marked);

}  // namespace ctc::frontend
