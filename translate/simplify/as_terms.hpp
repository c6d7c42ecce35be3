// The form in which every translation takes its input.
#pragma once

#include "core/program.hpp"
#include "translate/simplify/inlining.hpp"

namespace ctc::translate {

/// The program as simplified terms alone, with its threads as variables. The ancestors are
/// the definitions of the program once it is read back.
[[nodiscard]] core::Program as_terms(const core::Program& program, Audience audience);

}  // namespace ctc::translate
