#include "kernel/progress/call_graph.hpp"

#include <unordered_map>

#include "base/components.hpp"

namespace ctc::kernel {

Arcs identity_arcs(std::size_t length) {
  Arcs arcs(length);
  for (std::uint32_t position = 0; position < length; ++position) arcs[position].source = position;
  return arcs;
}

Arcs compose(const Arcs& first, const Arcs& second) {
  Arcs result = second;
  for (Arc& arc : result) {
    if (arc.is_new()) continue;
    const Arc earlier = first[arc.source];
    arc = earlier.is_new() ? Arc{} : Arc{earlier.source, earlier.strict || arc.strict};
  }
  return result;
}

std::vector<std::vector<std::uint32_t>> orbits_of(const Arcs& loop) {
  std::vector<std::vector<std::uint32_t>> orbits;
  std::vector<std::uint32_t> visitor(loop.size(), Arc::none);
  for (std::uint32_t start = 0; start < loop.size(); ++start) {
    std::uint32_t at = start;
    for (; at != Arc::none && visitor[at] == Arc::none; at = loop[at].source) visitor[at] = start;
    if (at == Arc::none || visitor[at] != start) continue;
    auto& orbit = orbits.emplace_back(1, at);
    while (loop[orbit.back()].source != at) orbit.push_back(loop[orbit.back()].source);
  }
  return orbits;
}

std::vector<CallSet> cycles_among(const CallGraph& graph, std::span<const CallId> calls) {
  std::unordered_map<std::uint32_t, std::uint32_t> local;
  Successors successors;
  for (const CallId call : calls) {
    for (const std::uint32_t node : {graph[call].from, graph[call].to}) {
      if (local.try_emplace(node, successors.size()).second) successors.emplace_back();
    }
    successors[local[graph[call].from]].push_back(local[graph[call].to]);
  }
  const Components components = find_components(successors);
  std::vector<CallSet> cycles(components.in_order.size());
  for (const CallId call : calls) {
    const std::uint32_t from = local[graph[call].from];
    if (components.together(from, local[graph[call].to])) {
      cycles[components.of_node[from]].push_back(call);
    }
  }
  std::erase_if(cycles, [](const CallSet& cycle) { return cycle.empty(); });
  return cycles;
}

CallSet all_calls(const CallGraph& graph) {
  CallSet all;
  for (const CallId call : graph.ids()) all.push_back(call);
  return all;
}

std::vector<CallSet> cycles_of(const CallGraph& graph) {
  return cycles_among(graph, all_calls(graph));
}

}  // namespace ctc::kernel
