#include "kernel/progress/progress.hpp"

#include <algorithm>
#include <utility>

#include "kernel/progress/measure.hpp"
#include "kernel/rules.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

/// Cuts the cycles of a derivation at heads. Between heads the graph is a tree, so each of its
/// leaves is one call.
class Reduction {
 public:
  explicit Reduction(const Derivation& derivation)
      : derivation_(derivation),
        components_(components_of(derivation)),
        parent_(derivation.size()),
        is_head_(derivation.size()) {
    find_heads();
    for (const StepId step : derivation.ids()) {
      if (is_head_[step]) add_calls_from(step);
    }
  }

  [[nodiscard]] const CallGraph& graph() const { return graph_; }

  [[nodiscard]] Location place_of(CallId call) const {
    return derivation_[last_step_[call]].location;
  }

  void append_steps(CallId call, std::vector<StepId>& steps) const {
    const auto start = std::ssize(steps);
    steps.push_back(last_step_[call]);
    while (!is_head_[steps.back()]) steps.push_back(parent_[steps.back()]);
    std::reverse(steps.begin() + start, steps.end());
  }

 private:
  void find_heads() {
    Store<StepId, bool> entered(derivation_.size());
    for (const StepId step : derivation_.ids()) {
      for (const StepId premiss : derivation_[step].premisses) {
        if (!components_.together(step, premiss)) continue;
        if (std::exchange(entered[premiss], true)) is_head_[premiss] = true;
        parent_[premiss] = step;
      }
    }
    for (const Component& component : components_.in_order) {
      if (component.cyclic) is_head_[StepId{component.nodes.front()}] = true;
    }
  }

  void add_calls_from(StepId head) {
    Arcs start = identity_arcs(derivation_[head].conclusion.context.size());
    for (std::vector pending{std::pair{head, std::move(start)}}; !pending.empty();) {
      const auto [id, so_far] = std::move(pending.back());
      pending.pop_back();
      const Step& step = derivation_[id];
      for (std::size_t side = 0; side < step.premisses.size(); ++side) {
        const StepId premiss = step.premisses[side];
        if (!components_.together(id, premiss)) continue;
        Arcs arcs = compose(so_far, ancestry(step, side));
        if (is_head_[premiss]) {
          graph_.add({index_of(head), index_of(premiss), std::move(arcs)});
          last_step_.add(id);
        } else {
          pending.emplace_back(premiss, std::move(arcs));
        }
      }
    }
  }

  const Derivation& derivation_;
  Components components_;
  Store<StepId, StepId> parent_;
  Store<StepId, bool> is_head_;
  CallGraph graph_;
  Store<CallId, StepId> last_step_;
};

std::optional<BadLoop> bad_loop_among(const CallGraph& graph, std::vector<CallSet> pending,
                                      Budget& budget) {
  while (!pending.empty()) {
    const CallSet cycle = std::move(pending.back());
    pending.pop_back();
    if (const auto measure = find_measure(graph, cycle)) {
      std::ranges::move(cycles_among(graph, measure->remaining), std::back_inserter(pending));
    } else if (auto loop = search_compositions(graph, cycle, budget)) {
      return loop;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<BadLoop> find_bad_loop(const CallGraph& graph, Budget& budget) {
  return bad_loop_among(graph, cycles_of(graph), budget);
}

std::vector<std::vector<StepId>> find_bad_loops(const Derivation& derivation, Budget& budget) {
  const Reduction reduction(derivation);
  std::vector<std::vector<StepId>> loops;
  for (const CallSet& cycle : cycles_of(reduction.graph())) {
    try {
      const auto loop = bad_loop_among(reduction.graph(), {cycle}, budget);
      if (!loop) continue;
      loops.emplace_back();
      for (const CallId call : *loop) reduction.append_steps(call, loops.back());
    } catch (Error& undecided) {
      if (!loops.empty()) break;
      undecided.location = reduction.place_of(cycle.front());
      throw;
    }
  }
  return loops;
}

}  // namespace ctc::kernel
