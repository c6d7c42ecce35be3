// Random loops of arithmetic whose values cross one word and two, with short branches in them.
#pragma once

#include <string>
#include <vector>

#include "support/programs.hpp"
#include "support/property.hpp"

namespace ctc::testing {

/// CT source whose entry takes a count of rounds and a number to start from.
[[nodiscard]] std::string random_arithmetic(Choices& choices);

/// Some of the numbers are close to 2^32, 2^64 and 2^128, and some counts are large.
[[nodiscard]] std::vector<Numbers> arithmetic_tuples(Choices& choices);

}  // namespace ctc::testing
