// The examples on a page of the manual.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "support/shell.hpp"

namespace ctc::testing {

struct Example {
  std::string command;
  std::string output;
};

/// Those of its `console` blocks. Saves the blocks that are marked `file=NAME`.
[[nodiscard]] std::vector<Example> examples_in(const std::filesystem::path& page,
                                               const Shell& shell);

}  // namespace ctc::testing
