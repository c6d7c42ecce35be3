// Finds a quantity that never grows along a set of calls and falls on some of them.
//
// Take a set V of positions at each node, closed under going back along the calls. The maximum over
// V never grows, and falls on a call that is strict on all of V. If no call copies within V the sum
// never grows either, and falls on a call that is strict anywhere in V. In both cases a branch that
// takes falling calls infinitely often has a progressing thread, so those calls can be set aside.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>

#include "kernel/progress/call_graph.hpp"

namespace ctc::kernel {

/// V, by node.
using Positions = std::map<std::uint32_t, std::set<std::uint32_t>>;

struct Measure {
  enum class Kind : std::uint8_t { Sum, Maximum };

  Kind kind = Kind::Sum;
  Positions positions;
  CallSet falling;
  CallSet remaining;
};

/// The least V that holds `position` of `node`, unless a new thread is in the way.
[[nodiscard]] std::optional<Positions> positions_behind(const CallGraph& graph,
                                                        const CallSet& cycle, std::uint32_t node,
                                                        std::uint32_t position);

/// The sum over a V, or the maximum if a call copies within it. It may fall nowhere.
[[nodiscard]] Measure measure_over(const CallGraph& graph, const CallSet& cycle,
                                   Positions positions);

/// Of the measures that one position generates, the one that falls on most calls, if any falls.
[[nodiscard]] std::optional<Measure> find_measure(const CallGraph& graph, const CallSet& cycle);

}  // namespace ctc::kernel
