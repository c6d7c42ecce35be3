// Random well-typed programs of T.
#pragma once

#include <string>
#include <vector>

#include "support/property.hpp"

namespace ctc::testing {

/// A numeral that is small, or close to a power of two at which representations change.
[[nodiscard]] std::string random_numeral(Choices& choices);

/// A closed term that no test could wait for. Code that evaluates more than call by need does will
/// fail on it.
[[nodiscard]] std::string unaffordable_term(Choices& choices);

/// Source whose entry has type N -> N -> N, with an unaffordable term here and there. Some of its
/// loops take `most_rounds` more than the others' few.
[[nodiscard]] std::string random_t_program(Choices& choices, unsigned most_rounds = 0);

/// Source whose entry takes functions, and a closed term for each of its arguments.
struct Functional {
  std::string program;
  std::vector<std::string> arguments;
};

[[nodiscard]] Functional random_functional(Choices& choices);

}  // namespace ctc::testing
