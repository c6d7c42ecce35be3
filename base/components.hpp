// Strongly connected components of a directed graph.
#pragma once

#include <cstdint>
#include <vector>

namespace ctc {

using Successors = std::vector<std::vector<std::uint32_t>>;

struct Component {
  std::vector<std::uint32_t> nodes;  ///< In increasing order.
  bool cyclic = false;
};

struct Components {
  /// Each component comes after all those that it reaches.
  std::vector<Component> in_order;
  std::vector<std::uint32_t> of_node;

  template <class Id>
  [[nodiscard]] const Component& around(Id node) const {
    return in_order[of_node[static_cast<std::uint32_t>(node)]];
  }

  template <class Id>
  [[nodiscard]] bool together(Id first, Id second) const {
    return &around(first) == &around(second);
  }
};

[[nodiscard]] Components find_components(const Successors& graph);

}  // namespace ctc
