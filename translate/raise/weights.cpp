#include "translate/raise/weights.hpp"

#include <set>

namespace ctc::translate {
namespace {

using namespace kernel;

std::set<std::uint32_t> reached_with_no_fall(const Part& loop, const CallGraph& graph) {
  std::map<std::uint32_t, std::vector<std::uint32_t>> successors;
  for (const CallId id : loop.measure.remaining) successors[graph[id].from].push_back(graph[id].to);
  std::set<std::uint32_t> reached;
  for (std::vector<std::uint32_t> pending = loop.heads; !pending.empty();) {
    const std::uint32_t node = pending.back();
    pending.pop_back();
    if (reached.insert(node).second)
      pending.insert(pending.end(), successors[node].begin(), successors[node].end());
  }
  return reached;
}

}  // namespace

std::map<std::uint32_t, Weight> weights_of(const Part& loop, const CallGraph& graph,
                                           const Unfolding* unfolding) {
  CallSet cycle = loop.measure.falling;
  cycle.insert(cycle.end(), loop.measure.remaining.begin(), loop.measure.remaining.end());
  const Unfolding::Name name = unfolding != nullptr ? name_that_falls(*unfolding, cycle) : 0;
  const std::set<std::uint32_t> level = reached_with_no_fall(loop, graph);
  std::map<std::uint32_t, Weight> weights;
  for (const auto& [node, positions] : loop.measure.positions) {
    const std::uint32_t fallen = level.contains(node) ? 0 : 1;
    if (loop.measure.kind == Measure::Kind::Sum) {
      weights[node] = {{fallen, {positions.begin(), positions.end()}}};
      continue;
    }
    for (const std::uint32_t position : positions) {
      const bool is_covered =
          unfolding != nullptr && unfolding->states[node].stacks[position].back() != name;
      weights[node].push_back({fallen + (is_covered ? 1 : 0), {position}});
    }
  }
  return weights;
}

}  // namespace ctc::translate
