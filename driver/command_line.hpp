// The grammar of the command line.
#pragma once

#include <variant>

#include "driver/input.hpp"
#include "driver/options.hpp"

namespace ctc::driver {

struct Invocation {
  int (*command)(Input&) = nullptr;
  const char* activity = nullptr;  ///< What the command does, such as "lowering".
  Options options;
};

/// What to run, or the exit status if help or a complaint has been printed instead.
[[nodiscard]] std::variant<Invocation, int> parse_command_line(int count, char** words);

}  // namespace ctc::driver
