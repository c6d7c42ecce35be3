// Random loops that have closed forms, and near misses of them.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// CT source whose entry takes two numbers. Each definition is a loop that may use those before it.
[[nodiscard]] std::string random_loops(Choices& choices);

}  // namespace ctc::testing
