// The part of a recursive definition that has a say in whether it ends.
#pragma once

#include <vector>

#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::translate {

/// The arguments of its recursive calls, the guards above those, and what they are computed from.
[[nodiscard]] std::vector<core::TermId> deciding_terms(const core::Program& program,
                                                       const Components& groups,
                                                       core::DefinitionId member);

}  // namespace ctc::translate
