// Spells a derivation in the rules of the paper's figures: no `struct`, no `num`, and every
// principal type last in its context, where only `ex` acts elsewhere. Each step is spelled by
// itself, so derivations that unfold to the same tree still do.
#pragma once

#include "base/budget.hpp"
#include "translate/derivations/closed_derivation.hpp"

namespace ctc::translate {

[[nodiscard]] ClosedDerivation in_paper_rules(ClosedDerivation derivation, core::System system,
                                              Budget& budget);

}  // namespace ctc::translate
