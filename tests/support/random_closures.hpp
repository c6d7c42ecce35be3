// Random long loops that make, pass on, force and drop closures and thunks.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// CT source whose entry takes the number of rounds, and a number to start from. Functions that are
/// made in one round are often not needed until a later one, or from a call further in.
[[nodiscard]] std::string random_closure_loop(Choices& choices);

}  // namespace ctc::testing
