// Lets a tuple parameter count as its components.
//
// A thread belongs to one position of a sequent, so a tuple that a recursive call builds could
// carry none. The definition therefore hands its work to one that takes the components, and the
// recursive calls go straight there.
#pragma once

#include <span>

#include "core/program.hpp"

namespace ctc::frontend {

/// `definitions` are terms, and include all of each recursive group that they meet.
void split_tuple_parameters(core::Program& program,
                            std::span<const core::DefinitionId> definitions);

}  // namespace ctc::frontend
