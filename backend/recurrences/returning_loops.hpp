// Shortcuts for recursions that make their results from the results of their calls.
//
//     fib (n + 2) = fib (n + 1) + fib n
//
// The counters step down through levels. Calls that differ only in their level are one family, so
// mutual recursion, a case chosen by a numeral and arguments that trade places are all a few
// families. The values are a window on each, as wide as the longest reach back to it. The shortcut
// fills the window by calling the recursion where it ends, and slides that up to the first level.
#pragma once

#include "backend/recurrences/shortcuts.hpp"

namespace ctc::backend {

/// Returns the result, given the loop's first path. Throws `TooComplex` if it is not of this kind.
[[nodiscard]] core::TermId skip_returning_loop(Shortcut& shortcut, FarPath path);

}  // namespace ctc::backend
