// Reads `derivation` blocks as terms. A step that several steps share, or that a cycle returns to,
// becomes a definition whose parameters are its context, so threads and sharing are kept.
#pragma once

#include "core/program.hpp"

namespace ctc::translate {

/// Every definition of the result has a body.
[[nodiscard]] core::Program read_back(core::Program program);

}  // namespace ctc::translate
