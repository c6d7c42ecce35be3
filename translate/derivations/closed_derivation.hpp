// The entry's derivation standing alone, as it is printed: no oracle, no `use`, and in CT no `rec`.
#pragma once

#include "core/derivation.hpp"
#include "core/program.hpp"

namespace ctc::translate {

struct ClosedDerivation {
  kernel::Derivation steps;
  kernel::StepId root{};
};

/// `primitives` defines each primitive under its name.
[[nodiscard]] ClosedDerivation close_derivation(const kernel::Program& program,
                                                const kernel::Program& primitives,
                                                kernel::System system);

/// The same with the primitives left as oracles, for pictures.
[[nodiscard]] ClosedDerivation derivation_with_oracles(const kernel::Program& program,
                                                       kernel::System system);

/// Replaces each `rec` by the `cond`/`cut` cycle that it abbreviates.
void unfold_recursors(kernel::Derivation& steps);

/// Drops the structural steps that do nothing, and what the root does not reach.
void compact(ClosedDerivation& derivation);

}  // namespace ctc::translate
