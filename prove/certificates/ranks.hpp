// A progressing call graph as Coq's data, with the ranks from which it computes that calls end.
//
// Each loop of the plan gives its nodes a weight, and each list of parts their place in it, so a
// rank is those in turn from the outside in. A node that is unfolded has a rank for each state.
#pragma once

#include <string_view>

#include "kernel/progress/call_graph.hpp"
#include "prove/coq/document.hpp"

namespace ctc::prove {

struct RankedGraph {
  Expr edges;
  Exprs evidence;  ///< The last arguments of the library's `ranked`.
};

[[nodiscard]] RankedGraph ranked_graph(Document& document, const kernel::CallGraph& graph,
                                       std::uint32_t nodes);

/// A list of Coq's.
[[nodiscard]] Expr list_of(Expr type, const Exprs& elements);

}  // namespace ctc::prove
