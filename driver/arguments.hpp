// The ARGs of a command line, as terms of the program.
#pragma once

#include <vector>

#include "core/evaluator/evaluator.hpp"
#include "driver/input.hpp"

namespace ctc::driver {

/// The types of the entry's arguments. It is wrong usage unless there is an ARG for each.
[[nodiscard]] std::vector<core::Type> argument_types(Input& input);

/// A numeral, or the name of a new definition. A bad term is wrong usage.
[[nodiscard]] core::TermId argument_term(Input& input, std::size_t index, core::Type type);

/// One for each argument of the entry.
[[nodiscard]] std::vector<core::TermId> argument_terms(Input& input);

/// Whether a compiled program could read `word`, so that it need not be a term.
[[nodiscard]] bool is_plain_value(const std::string& word, core::Type type);

/// What the command line allows the reference evaluator.
[[nodiscard]] core::EvaluationLimits evaluation_limits(const Options& options);

}  // namespace ctc::driver
