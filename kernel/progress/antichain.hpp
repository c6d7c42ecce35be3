// The arcs of the paths between two nodes, in a trie that finds a weaker one quickly.
//
// Arcs are weaker than others if each is new, or has the same source and is no more strict. So of
// the children of a trie node a search follows three at most.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/progress/call_graph.hpp"

namespace ctc::kernel {

class Antichain {
 public:
  enum class Comparison : std::uint8_t { AsWeak, Weaker };

  /// Whether a member compares so with `arcs`. Adds the number of nodes looked at to `work`.
  [[nodiscard]] bool has(Comparison comparison, const Arcs& arcs, std::uint64_t& work) const;

  /// All members have the same length. Those that `arcs` outdoes stay, and do no harm.
  void insert(const Arcs& arcs);

 private:
  struct Node {
    Arc arc;
    std::uint32_t child = 0;  ///< 0, the root, stands for none.
    std::uint32_t sibling = 0;
  };

  [[nodiscard]] bool search(std::uint32_t node, std::span<const Arc> rest, bool must_differ,
                            std::uint64_t& work) const;

  std::vector<Node> nodes_;
};

}  // namespace ctc::kernel
