// The entry's derivation standing alone, as it is printed: no oracle, no `use`, and in CT no `rec`.
#pragma once

#include "core/derivation.hpp"
#include "core/program.hpp"

namespace ctc::translate {

struct ClosedDerivation {
  core::Derivation steps;
  core::StepId root{};
};

/// `primitives` defines each primitive under its name.
[[nodiscard]] ClosedDerivation close_derivation(const core::Program& program,
                                                const core::Program& primitives,
                                                core::System system);

/// The same with the primitives left as oracles, for pictures.
[[nodiscard]] ClosedDerivation derivation_with_oracles(const core::Program& program,
                                                       core::System system);

/// Replaces each `rec` by the cycles of `cond` or `case`, and `cut`, that it abbreviates.
void unfold_recursors(core::Derivation& steps);

/// Drops the structural steps that do nothing, and what the root does not reach.
void compact(ClosedDerivation& derivation);

}  // namespace ctc::translate
