// The entry's derivation standing alone, as it is printed: no oracle, no `use`, and in CT no `rec`.
#pragma once

#include "kernel/derivation.hpp"
#include "kernel/program.hpp"

namespace ctc::translate {

struct ClosedDerivation {
  kernel::Derivation steps;
  kernel::StepId root{};
};

/// `primitives` defines each primitive under its name.
[[nodiscard]] ClosedDerivation close_derivation(const kernel::Program& program,
                                                const kernel::Program& primitives,
                                                kernel::System system);

/// Replaces each `rec` by the `cond`/`cut` cycle that it abbreviates.
void unfold_recursors(kernel::Derivation& steps);

/// Makes a run of structural steps one step, drops those that do nothing, and drops what the root
/// does not reach.
void compact(ClosedDerivation& derivation);

}  // namespace ctc::translate
