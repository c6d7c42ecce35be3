// Does all the rounds of a loop at once.
//
// The loop is the path through a definition on which its counters are large: it ends in one
// recursive call, at new arguments and inside some wrapping. The counters fall by constant strides,
// which gives the number of rounds. Each argument is then a recurrence going down, the rest of the
// definition is applied to where they end, and the wrapping is a recurrence coming back up. If the
// arguments trade places, a few rounds are first made into one.
#pragma once

#include <functional>
#include <optional>

#include "backend/closed_forms/algebra.hpp"

namespace ctc::backend {

struct RecursiveFormula {
  /// Variables, except that one may be the constant at which the definition is taken.
  Polynomials parameters;
  Polynomial body;
  std::function<bool(const Atom&)> is_own_call;
};

/// An equal body in which the loop is gone. Recursive calls off the loop remain.
[[nodiscard]] std::optional<Polynomial> accelerate(const RecursiveFormula& formula,
                                                   Algebra& algebra);

}  // namespace ctc::backend
