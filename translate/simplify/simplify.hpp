// Clears away what translation leaves behind: dead code, names used once, β-redexes and wrappers.
//
// It never repeats work, never introduces a type, and passes a variable wherever one was passed, so
// costs, levels and threads survive it.
#pragma once

#include "core/program.hpp"
#include "translate/simplify/inlining.hpp"

namespace ctc::translate {

/// Threads must have been resolved, and derivations read back.
[[nodiscard]] core::Program simplify(core::Program program, Audience audience);

}  // namespace ctc::translate
