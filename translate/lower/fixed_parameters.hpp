// The parameters that a recursive definition hands to itself unchanged. Only these may take an
// oracle, since one anywhere else could grow with each round.
#pragma once

#include <vector>

#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::translate {

/// None is fixed if the group has other members.
[[nodiscard]] std::vector<bool> fixed_parameters(const core::Program& program,
                                                 core::DefinitionId id, const Component& group);

}  // namespace ctc::translate
