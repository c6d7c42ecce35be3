// The templates from which contracts are guessed.
#pragma once

#include <vector>

#include "translate/norms/quantities.hpp"

namespace ctc::translate {

/// Bounds that are tried together, since one may be needed to prove another. Those of each family
/// are tried with the help of the earlier ones.
enum class Family : std::uint8_t {
  NoLarger,     ///< `r <= x`, and that no element of a list is below `x`
  Shared,       ///< `r1 + r2 <= x`
  Smaller,      ///< `r <= x - 1`, `r <= x - y`
  Sums,         ///< `r <= x + 1`, `r <= x + y`
  NoSmaller,    ///< `x <= r`, `x + y <= r`, `1 <= r`
  NearlyAsBig,  ///< `x - y <= r`, `x <= r + 10`
  Comparisons,  ///< `(r != 0) == (x <= y)`
};

[[nodiscard]] std::vector<core::TermId> bounds_to_try(kernel::Reasoner& reasoner,
                                                      core::DefinitionId id, Family family,
                                                      Detail detail);

[[nodiscard]] std::vector<core::TermId> preconditions_to_try(kernel::Reasoner& reasoner,
                                                             core::DefinitionId id);

}  // namespace ctc::translate
