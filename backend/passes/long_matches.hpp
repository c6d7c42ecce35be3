// Turns a long chain of matches into one comparison. A pattern such as `n + 5000` is such a chain
// where a thread runs through it, and threads no longer matter here.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program shorten_long_matches(core::Program program);

}  // namespace ctc::backend
