// Runs a piece of work, and turns whatever stops it into a message and an exit status.
#pragma once

#include <functional>

#include "frontend/sources.hpp"

namespace ctc::driver {

[[nodiscard]] int status_of(const std::function<int()>& work, const frontend::Sources& sources,
                            bool as_json = false);

}  // namespace ctc::driver
