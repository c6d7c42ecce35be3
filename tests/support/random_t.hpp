// Random well-typed programs of T.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// A numeral that is small, or close to a power of two at which representations change.
[[nodiscard]] std::string random_numeral(Choices& choices);

/// Source whose entry has type N -> N -> N. Here and there it has a term that no machine can
/// compute, so code that evaluates more than call by need does will fail.
[[nodiscard]] std::string random_t_program(Choices& choices);

}  // namespace ctc::testing
