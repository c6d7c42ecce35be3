// How often each variable is used, which decides whether its value can move to the place of use.
#pragma once

#include <cstdint>
#include <span>

#include "core/program.hpp"

namespace ctc::translate {

enum class Occurrence : std::uint8_t {
  Never,
  Once,
  OnceUnderLambda,  ///< Written once, but under a λ or in a step of `rec`, so it may run often.
  Many,
};

/// Whether a `rec` takes this arm once at most: a list has one end, but a tree has many leaves.
[[nodiscard]] bool runs_once(const core::Fold& fold, const core::Arm& arm);

/// Uses inside the value of a `let` that is never used do not count.
[[nodiscard]] Store<core::VariableId, Occurrence> count_occurrences(
    const core::Program& program, std::span<const core::DefinitionId> definitions);

}  // namespace ctc::translate
