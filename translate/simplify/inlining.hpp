// Chooses the definitions whose calls the simplifier replaces by their bodies.
#pragma once

#include <cstdint>
#include <span>

#include "core/program.hpp"

namespace ctc::translate {

enum class Audience : std::uint8_t {
  Reader,       ///< The result is printed, so the user's definitions and `let`s stay.
  Specialiser,  ///< The user's definitions stay, for what is made of them to be named after them.
  Machine,      ///< The result is compiled.
};

/// The two are never mixed: a small definition would copy the large one that it alone calls.
enum class Criterion : std::uint8_t { Small, UsedOnce };

/// `reachable` is as `reachable_definitions` gives it.
[[nodiscard]] Store<core::DefinitionId, bool> choose_inlined(
    const core::Program& program, std::span<const core::DefinitionId> reachable, Audience audience,
    Criterion criterion);

/// Where a named definition only hands its parameters to an anonymous one, they trade places, so
/// that the anonymous one is what gets inlined away.
void promote_wrappers(core::Program& program);

}  // namespace ctc::translate
