// Random loops that have closed forms, and near misses of them.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// CT source whose entry takes two numbers. Each definition is a loop that may use those before it.
[[nodiscard]] std::string random_loops(Choices& choices);

/// CT source whose entry takes two operands and a number of rounds. An operand of 4 stands for a
/// term that is unaffordable, and that the loop may or may not need.
[[nodiscard]] std::string random_lazy_loop(Choices& choices);

}  // namespace ctc::testing
