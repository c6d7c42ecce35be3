// The positions of a set of calls on which a thread can progress for ever.
//
// Positions and arcs make a graph. An infinite thread stays, from some point on, in one of its
// strongly connected components, and progresses only if that has a strict arc. Nothing else can
// affect the verdict, so the exponential stages leave it out.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "base/components.hpp"
#include "kernel/progress/call_graph.hpp"

namespace ctc::kernel {

class LiveThreads {
 public:
  LiveThreads(const CallGraph& graph, const CallSet& cycle);

  [[nodiscard]] std::uint32_t length_of(std::uint32_t node) const { return spans_.at(node).length; }
  [[nodiscard]] bool matters(std::uint32_t node, std::uint32_t position) const;

  /// Whether the thread that arrives at `position` could come round to its source again.
  [[nodiscard]] bool continues(const Call& call, std::uint32_t position) const;

  /// The arcs of `call` between the positions that matter, renumbered in order.
  [[nodiscard]] Arcs restricted(const Call& call) const;

 private:
  struct Span {
    std::uint32_t start;
    std::uint32_t length;
  };

  [[nodiscard]] std::uint32_t index(std::uint32_t node, std::uint32_t position) const {
    return spans_.at(node).start + position;
  }

  std::unordered_map<std::uint32_t, Span> spans_;
  Components components_;
  std::vector<bool> progresses_;            ///< By component.
  std::vector<std::uint32_t> live_before_;  ///< By index.
};

}  // namespace ctc::kernel
