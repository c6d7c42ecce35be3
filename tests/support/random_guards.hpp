// Random loops under arithmetic guards, of which many only just fail to end.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// Source in CT whose entry, `main`, takes three numbers. No branch makes more than one recursive
/// call, unless it nests them, so a run that ends on small numbers is short.
[[nodiscard]] std::string random_guarded_program(Choices& choices);

/// Arithmetic on `x` and `y`, as an atom.
[[nodiscard]] std::string random_arithmetic(Choices& choices, unsigned depth);

}  // namespace ctc::testing
