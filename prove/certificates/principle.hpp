// Induction along a group's calls, as a user wants it: a case for each branch of each body, with
// the patterns put in, and a hypothesis for each recursive call in that branch.
#pragma once

#include "prove/certificates/recursion.hpp"

namespace ctc::prove {

/// Its proof is a lemma.
[[nodiscard]] Fact induction_principle(Equator& equator, const Model& model, Recursion& recursion);

}  // namespace ctc::prove
