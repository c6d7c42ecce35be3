// Unfolds a progressing call graph that has no measure into one that always has.
//
// A state is a node with a stack of names for each parameter, and names are ordered by age. A name
// stands for a value at some moment, and a stack lists the moments that its thread has come
// through: a new thread starts with a new name, and a thread that falls pushes one. A name that is
// on top of no stack is reset, by popping all above it, since every value under it has fallen. That
// leaves no more names than parameters, so the states are finite: this is Safra's construction, for
// threads.
//
// On any cycle of a progressing graph some name lives for ever, with all older ones, and is reset.
// The largest value under that name, counting one more where it is not on top, is then a measure.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "kernel/progress/call_graph.hpp"
#include "kernel/progress/measure.hpp"

namespace ctc::translate {

struct Unfolding {
  using Name = std::uint32_t;  ///< From 0, oldest first.

  struct State {
    std::uint32_t node = 0;
    std::vector<std::vector<Name>> stacks;

    auto operator<=>(const State&) const = default;
  };

  struct Transition {
    kernel::CallId original{};
    Name survivors = 0;  ///< The names below this are the same on both sides.
    std::set<Name> reset{};
  };

  std::vector<State> states;  ///< The start of each entry comes first, in order.
  kernel::CallGraph graph;    ///< Its nodes are the states.
  Store<kernel::CallId, Transition> transitions;
};

[[nodiscard]] Unfolding unfold(const kernel::CallGraph& graph, const kernel::CallSet& cycle,
                               std::span<const std::uint32_t> entries, Budget& budget);

/// The oldest name that a strongly connected part of the unfolding resets.
[[nodiscard]] Unfolding::Name name_that_falls(const Unfolding& unfolding,
                                              const kernel::CallSet& cycle);

/// The measure of such a part, which is at most the maximum of its positions plus one.
[[nodiscard]] kernel::Measure measure_by_names(const Unfolding& unfolding,
                                               const kernel::CallSet& cycle);

}  // namespace ctc::translate
