// Random programs of CT that may or may not progress, each with the verdict that it should get.
//
// The threads of each call are those that docs/language.md gives it, and the verdict is that of
// size_change.hpp, so nothing of the compiler has a say.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

struct JudgedProgram {
  std::string text;
  bool progresses = false;
  bool is_near_miss = false;  ///< It would progress but for one argument.
};

[[nodiscard]] JudgedProgram random_judged_program(Choices& choices);

}  // namespace ctc::testing
