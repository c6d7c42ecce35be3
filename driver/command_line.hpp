// The grammar of the command line.
#pragma once

#include <functional>
#include <variant>

#include "driver/options.hpp"
#include "frontend/sources.hpp"

namespace ctc::driver {

struct Invocation {
  std::function<int(const Options&, frontend::Sources&)> command;
  Options options;
};

/// What to run, or the exit status if help or a complaint has been printed instead.
[[nodiscard]] std::variant<Invocation, int> parse_command_line(int count, char** words);

}  // namespace ctc::driver
