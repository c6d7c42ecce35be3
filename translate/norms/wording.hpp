// Says which norms fall and why, or which fact is missing.
#pragma once

#include <string>
#include <vector>

#include "translate/explain/explanation.hpp"
#include "translate/norms/descent.hpp"

namespace ctc::translate {

/// The lines under a group's heading.
[[nodiscard]] std::vector<Reason> reasons_for(kernel::Reasoner& reasoner, const Descent& descent);

/// A member's norms, outermost first, as a sentence.
[[nodiscard]] std::string summary_of(const kernel::Reasoner& reasoner, core::DefinitionId id,
                                     const kernel::Ranking& ranking);

[[nodiscard]] Note note_on(kernel::Reasoner& reasoner, const Shortfall& shortfall);

}  // namespace ctc::translate
