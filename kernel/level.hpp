// The levels that divide T into T_n and CT into CT_n.
#pragma once

#include <algorithm>

#include "core/derivation.hpp"

namespace ctc::kernel {

struct Levels {
  unsigned of_recursors = 0;  ///< The highest level of the type of a `rec`.
  unsigned of_types = 0;      ///< The highest level of any type in any sequent.

  /// The least n such that the derivation is in T_n, or in CT_n.
  [[nodiscard]] unsigned in(core::System system) const {
    return system == core::System::T ? of_recursors : of_types;
  }

  void include(Levels other) {
    of_recursors = std::max(of_recursors, other.of_recursors);
    of_types = std::max(of_types, other.of_types);
  }
};

/// For each step, the levels of the derivation whose root it is.
[[nodiscard]] Store<core::StepId, Levels> levels_of(const core::Derivation& derivation);

}  // namespace ctc::kernel
