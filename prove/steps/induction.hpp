// Induction that follows a recursor: what holds of its previous values holds of its own.
#pragma once

#include <functional>
#include <vector>

#include "prove/steps/scope.hpp"

namespace ctc::prove {

/// What is to hold of a subject and the recursor's value there. It has no proof.
using Invariant = std::function<Law(Expr subject, Expr value)>;

/// Proves the conclusion of `goal`, which the scope has entered, at the subject `built`.
using InductiveStep =
    std::function<Expr(Scope&, const Law& goal, Expr built, const std::vector<Law>& hypotheses)>;

/// `loop` is a recursor with its handlers. The proof takes a subject.
[[nodiscard]] Expr induct_on_recursor(Theory& theory, const Scope& scope, Expr loop,
                                      const Invariant& invariant, const InductiveStep& step);

}  // namespace ctc::prove
