// Prints a closed derivation as a `derivation` block.
#pragma once

#include <string>

#include "kernel/derivation.hpp"

namespace ctc::frontend {

/// Prints the steps above `root`, none of which may be a `use` or an oracle.
[[nodiscard]] std::string print_derivation(const kernel::Derivation& derivation,
                                           kernel::StepId root, const std::string& name);

}  // namespace ctc::frontend
