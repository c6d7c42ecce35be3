// A value at every type, for the places that must have one and never look at it.
#pragma once

#include "core/program.hpp"

namespace ctc::core {

/// 0, a least deep value of a data type, or a function that always gives one of those.
[[nodiscard]] TermId default_at(Program& program, Type type);

}  // namespace ctc::core
