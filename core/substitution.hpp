// Copies of terms, with other terms in place of some variables.
#pragma once

#include <span>

#include "core/program.hpp"

namespace ctc::core {

/// A copy of `term` with new binders, and a copy of its value in place of each of `variables`.
[[nodiscard]] TermId substituted(Program& program, TermId term,
                                 std::span<const VariableId> variables,
                                 std::span<const TermId> values);

/// New variables with the names and types of these.
[[nodiscard]] std::vector<VariableId> copies_of(Program& program,
                                                std::span<const VariableId> variables);

}  // namespace ctc::core
