// Makes recursion under a constructor a loop. In `f (x :: xs) = g x :: f xs` the cell is made
// first, with a hole for its tail, and the next round fills the hole. Nothing can see a cell
// meanwhile.
//
// The pass here only moves calls under their constructors. Scheduling leaves the holes.
#pragma once

#include <optional>

#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// Puts in a definition's call of itself for its name, where that is only used as the result or in
/// one field of it.
[[nodiscard]] core::Program move_calls_into_holes(core::Program program);

/// A definition that leaves holes must fill the last before it returns, so its only tail calls are
/// of itself. It may do that unless another of them could be part of a loop.
[[nodiscard]] bool may_leave_holes(const core::Program& program, const Components& groups,
                                   core::DefinitionId id);

/// The last field that can end in a call of `owner`.
[[nodiscard]] std::optional<std::size_t> hole_in(const core::Program& program,
                                                 const core::Construct& construct,
                                                 core::DefinitionId owner);

}  // namespace ctc::backend
