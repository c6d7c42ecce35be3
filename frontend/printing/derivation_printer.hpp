// Prints a closed derivation as a `derivation` block, after the data that it needs.
#pragma once

#include <string>

#include "core/derivation.hpp"

namespace ctc::frontend {

/// Distinct labels for the steps in `order`. One that has none is numbered after the nearest below
/// it that has.
[[nodiscard]] Store<core::StepId, std::string> label_steps(const core::Derivation& derivation,
                                                           const std::vector<core::StepId>& order);

/// Prints the steps above `root`, none of which may be a `use` or an oracle.
[[nodiscard]] std::string print_derivation(const core::Derivation& derivation, core::StepId root,
                                           const std::string& name);

}  // namespace ctc::frontend
