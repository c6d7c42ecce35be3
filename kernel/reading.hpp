// Checks that a derivation says what its program does, by reading it back.
//
// Both are read into one table of values, in which equal values have one id. The table forgets only
// what deriving may change and meaning does not: names and `let`s, where the arguments of a match
// are given, η, and which spelling of a value a branch uses once it has matched it. So each
// definition and its root must get the same id.
#pragma once

#include "core/program.hpp"
#include "kernel/derive.hpp"

namespace ctc::kernel {

/// The rules must have been checked. A difference is a fault of ours, and a `std::logic_error`.
void check_reading(const core::Program& source, const Evidence& evidence, core::System system);

}  // namespace ctc::kernel
