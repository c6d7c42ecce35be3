// Gives every call of a definition all its parameters, under λs if need be, so that there are no
// partial applications at run time. The entry gets a parameter for each of its arguments.
#pragma once

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] core::Program saturate_calls(core::Program program);

}  // namespace ctc::backend
