// Finds the part of a program that can have a word version, which has no cells.
#pragma once

#include <vector>

#include "core/program.hpp"

namespace ctc::backend {

/// The entry alone if it reaches no data but products of numbers, which may be unboxed. Otherwise,
/// each such definition that takes and gives numbers.
[[nodiscard]] std::vector<core::DefinitionId> roots_without_data(const core::Program& program);

}  // namespace ctc::backend
