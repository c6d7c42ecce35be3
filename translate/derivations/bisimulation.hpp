// Whether two regular coderivations unfold to the same tree.
//
// This is Hopcroft and Karp's test for automata: suppose the roots alike, and merge their classes.
// Each merge leaves one class fewer and adds a pair for each premiss, so the time is near linear.
#pragma once

#include <optional>
#include <vector>

#include "translate/derivations/closed_derivation.hpp"

namespace ctc::translate {

/// A step of each, at one place of the trees.
struct StepPair {
  core::StepId first;
  core::StepId second;
  std::size_t side = 0;  ///< Which premiss of the pair below it is.
};

/// The path from the roots to a lowest place where the steps differ. The derivations must be in
/// the paper's rules and those of data.
[[nodiscard]] std::optional<std::vector<StepPair>> first_difference(const ClosedDerivation& first,
                                                                    const ClosedDerivation& second);

}  // namespace ctc::translate
