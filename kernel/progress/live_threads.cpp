#include "kernel/progress/live_threads.hpp"

namespace ctc::kernel {

LiveThreads::LiveThreads(const CallGraph& graph, const CallSet& cycle) {
  std::uint32_t count = 0;
  for (const CallId id : cycle) {
    const auto length = static_cast<std::uint32_t>(graph[id].arcs.size());
    if (spans_.try_emplace(graph[id].to, Span{count, length}).second) count += length;
  }
  const auto for_each_arc = [&](const auto& visit) {
    for (const CallId id : cycle) {
      const auto& [from, to, arcs] = graph[id];
      for (std::uint32_t position = 0; position < arcs.size(); ++position) {
        const Arc arc = arcs[position];
        if (!arc.is_new()) visit(index(from, arc.source), index(to, position), arc.strict);
      }
    }
  };
  Successors successors(count);
  for_each_arc([&](std::uint32_t from, std::uint32_t to, bool) { successors[from].push_back(to); });
  components_ = find_components(successors);
  progresses_.resize(components_.in_order.size());
  for_each_arc([&](std::uint32_t from, std::uint32_t to, bool strict) {
    if (strict && components_.together(from, to)) progresses_[components_.of_node[to]] = true;
  });
  live_before_.push_back(0);
  for (const std::uint32_t component : components_.of_node) {
    live_before_.push_back(live_before_.back() + (progresses_[component] ? 1 : 0));
  }
}

bool LiveThreads::matters(std::uint32_t node, std::uint32_t position) const {
  return progresses_[components_.of_node[index(node, position)]];
}

bool LiveThreads::continues(const Call& call, std::uint32_t position) const {
  const Arc arc = call.arcs[position];
  return !arc.is_new() &&
         components_.together(index(call.from, arc.source), index(call.to, position));
}

Arcs LiveThreads::restricted(const Call& call) const {
  Arcs arcs;
  for (std::uint32_t position = 0; position < call.arcs.size(); ++position) {
    if (!matters(call.to, position)) continue;
    Arc& arc = arcs.emplace_back();
    if (!continues(call, position)) continue;
    arc = call.arcs[position];
    arc.source = live_before_[index(call.from, arc.source)] - live_before_[index(call.from, 0)];
  }
  return arcs;
}

}  // namespace ctc::kernel
