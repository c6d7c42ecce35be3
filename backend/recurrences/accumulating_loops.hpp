// Shortcuts for loops that carry their values in arguments.
//
//     go (n + 1) a b = go n b (a + b)
//
// A round ends in one call of the loop, perhaps through others of its group, and perhaps under an
// addition, whose total is then one more value. The arguments that change by constants are the
// counters. The shortcut gives the final arguments to a copy of the body that has only its exits.
#pragma once

#include "backend/recurrences/shortcuts.hpp"

namespace ctc::backend {

/// Returns the result, given the loop's first path. Throws `TooComplex` if it is not of this kind.
[[nodiscard]] core::TermId skip_accumulating_loop(Shortcut& shortcut, FarPath path);

}  // namespace ctc::backend
