// A program from any of the generators that the translations are tested on.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

struct SourceText {
  std::string text;
  std::string extension;
};

/// Some of those in CT do not progress.
[[nodiscard]] SourceText any_random_program(Choices& choices);

}  // namespace ctc::testing
