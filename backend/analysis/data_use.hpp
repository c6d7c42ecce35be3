// Finds the part of a program that can have a word version, which has no data.
#pragma once

#include <vector>

#include "core/program.hpp"

namespace ctc::backend {

/// The entry alone if it reaches no data. Otherwise, each definition that takes and gives numbers
/// and reaches none.
[[nodiscard]] std::vector<core::DefinitionId> roots_without_data(const core::Program& program);

}  // namespace ctc::backend
