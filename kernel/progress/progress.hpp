// Decides the progress criterion: every infinite branch has a progressing thread.
//
// A measure settles most components in linear time; the closure, which is exact but exponential at
// worst, sees only the rest.
#pragma once

#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "core/derivation.hpp"
#include "kernel/progress/call_graph.hpp"
#include "kernel/progress/composition.hpp"

namespace ctc::kernel {

[[nodiscard]] std::optional<BadLoop> find_bad_loop(const CallGraph& graph, Budget& budget);

/// The steps, in order, of a loop with no progressing thread, for each strongly connected component
/// that has one. The rules must have been checked. Past the budget it returns the loops that it
/// has, if any.
[[nodiscard]] std::vector<std::vector<core::StepId>> find_bad_loops(
    const core::Derivation& derivation, Budget& budget);

}  // namespace ctc::kernel
