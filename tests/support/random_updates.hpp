// Random programs that take trees apart and build them again, for the passes that lend, reuse and
// unbox cells.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// CT source whose entry takes a count of rounds and a number to put in the trees. Patterns are
/// nested, values are rebuilt whole or in part, and some trees are shared while others are not.
[[nodiscard]] std::string random_updates(Choices& choices);

}  // namespace ctc::testing
