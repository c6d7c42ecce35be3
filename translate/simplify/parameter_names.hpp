// The user's names for a definition's parameters, which clauses leave on their predecessors and
// tails.
#pragma once

#include <string>
#include <vector>

#include "core/program.hpp"

namespace ctc::translate {

/// Empty where the source gives none.
[[nodiscard]] std::vector<std::string> parameter_names(const core::Program& program,
                                                       core::DefinitionId id);

/// Gives a variable with no name the name of a parameter that it is passed to.
void borrow_parameter_names(core::Program& program);

}  // namespace ctc::translate
