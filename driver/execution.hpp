// Runs a piece of work, and turns whatever stops it into a message and an exit status.
#pragma once

#include <functional>

#include "frontend/sources.hpp"

namespace ctc::driver {

/// From now on a crash is a message and a status too.
void report_crashes();

[[nodiscard]] int status_of(const std::function<int()>& work, const frontend::Sources& sources,
                            bool as_json = false);

}  // namespace ctc::driver
