// Turns `&&` and `||` into matches. A second operand that is already 0 or 1 is the result itself,
// so a search written `found n || search m` makes a tail call.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program expand_connectives(core::Program program);

}  // namespace ctc::backend
