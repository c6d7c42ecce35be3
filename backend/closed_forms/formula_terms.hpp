// Polynomials as terms that need no more than the program did.
//
// Algebra forgets what was lazy: `if i then i * y else 0` is `i * y`, whose sum `y * (n * n - n) /
// 2` mentions `y` at `n = 1`, where the loop never looked at it. But a program does need what its
// value depends on. So atoms are taken in turn, and one is computed only if its coefficient, in
// those before it, is not 0. The turn is the order in which the program tested them.
//
// A power takes its turn like any atom, since `2^n - n - 1` vanishes too. But it may be far larger
// than anything that the program computed. So in a coefficient a large one is left as an unknown,
// and it is computed only if its own coefficient, in all the other atoms, is not 0.
#pragma once

#include <optional>
#include <set>

#include "backend/closed_forms/algebra.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// Each atom is computed at most once. The variables in `needed` may be computed in any case.
/// Nothing if the program tested its values in more than one order, or an atom is multiplied by
/// too many powers.
[[nodiscard]] std::optional<core::TermId> term_of(core::Program& program, const Polynomial& formula,
                                                  const Algebra& algebra,
                                                  const std::set<AtomId>& needed);

}  // namespace ctc::backend
