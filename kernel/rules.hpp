// The rules of the sequent calculus: what each asks of its conclusion and of its premisses.
#pragma once

#include <cstddef>

#include "core/derivation.hpp"
#include "kernel/progress/call_graph.hpp"

namespace ctc::kernel {

/// Immediate ancestry: for each position of a premiss, the position of the conclusion that it
/// continues. `rec` counts as its `cond`/`cut` cycle, so its counter progresses. A field that is
/// no function has a smaller size than its value, and so continues that value's thread and falls.
[[nodiscard]] Arcs ancestry(const core::Step& step, std::size_t premiss);

/// Refuses the first step that is not an instance of its rule in `system`, and in T any cycle.
/// What a `use` names is not in the graph, so its sequent is the caller's to check.
void check_rules(const core::Derivation& derivation, core::System system);

}  // namespace ctc::kernel
