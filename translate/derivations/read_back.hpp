// Reads `derivation` blocks as terms. A step that several steps share, or that a cycle returns to,
// becomes a definition whose parameters are its context, so threads and sharing are kept.
#pragma once

#include "core/program.hpp"

namespace ctc::translate {

/// Every definition of the result has a body.
[[nodiscard]] kernel::Program read_back(kernel::Program program);

}  // namespace ctc::translate
