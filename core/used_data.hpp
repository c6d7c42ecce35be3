// The data declarations that have to be written out with a program or a derivation.
#pragma once

#include <span>
#include <vector>

#include "core/derivation.hpp"
#include "core/program.hpp"

namespace ctc::core {

/// The types of all the terms and variables that the entry or the exports reach, without repeats.
[[nodiscard]] std::vector<Type> types_in(const Program& program);

/// The types of the sequents of `steps`, without repeats.
[[nodiscard]] std::vector<Type> types_in(const Derivation& derivation,
                                         std::span<const StepId> steps);

/// The declarations that `types` mention, and those that their fields mention in turn, lists and
/// tuples too. Each comes after those that it needs, and the members of a group are neighbours.
[[nodiscard]] std::vector<DataId> declarations_in(std::span<const Type> types);

}  // namespace ctc::core
