// Equality of terms up to the names of bound variables.
#pragma once

#include "core/program.hpp"

namespace ctc::core {

[[nodiscard]] bool are_alike(const Program& program, TermId left, TermId right);

}  // namespace ctc::core
