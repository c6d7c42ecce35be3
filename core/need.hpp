// What can be seen of a term's needs without looking into what it calls.
#pragma once

#include <span>

#include "core/program.hpp"

namespace ctc::core {

/// Whether every evaluation of `term` needs at least one of `variables`.
[[nodiscard]] bool surely_needs(const Program& program, TermId term,
                                std::span<const VariableId> variables);

}  // namespace ctc::core
