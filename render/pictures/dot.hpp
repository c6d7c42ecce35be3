// Graphs in the language of Graphviz.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/progress/call_graph.hpp"
#include "render/pictures/figure.hpp"

namespace ctc::render {

/// The root is at the bottom. Back-edges are dashed, and an edge on which a thread progresses is
/// bold.
[[nodiscard]] std::string to_dot(const Figure& figure);

struct Callee {
  std::string name;
  std::vector<std::optional<std::string>> parameters;  ///< Nothing for one that is a function.
};

/// Each call carries its size-change arcs, from the caller's numbers and data to the callee's.
[[nodiscard]] std::string to_dot(const kernel::CallGraph& graph, const std::vector<Callee>& nodes);

}  // namespace ctc::render
