// Decides progress exactly, by closing a set of calls under composition.
//
// By Ramsey's theorem an infinite branch with no progressing thread exists only if some loop,
// repeated for ever, has none. Nodes are eliminated one by one, as in turning an automaton into an
// expression, and every loop is met at the last of its nodes to go. A path with fewer threads is
// the more dangerous, so only the weakest are kept.
#pragma once

#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "kernel/progress/call_graph.hpp"

namespace ctc::kernel {

/// Calls, in order, that can repeat for ever with no progressing thread.
using BadLoop = std::vector<CallId>;

[[nodiscard]] std::optional<BadLoop> search_compositions(const CallGraph& graph,
                                                         const CallSet& cycle, Budget& budget);

}  // namespace ctc::kernel
