// The ARGs of a command line, as terms of the program.
#pragma once

#include <vector>

#include "core/evaluator/evaluator.hpp"
#include "driver/input.hpp"

namespace ctc::driver {

/// One for each argument of the entry: a numeral, or the name of a new definition. A wrong count or
/// a bad term is wrong usage.
[[nodiscard]] std::vector<core::TermId> argument_terms(Input& input);

/// What the command line allows the reference evaluator.
[[nodiscard]] core::EvaluationLimits evaluation_limits(const Options& options);

}  // namespace ctc::driver
