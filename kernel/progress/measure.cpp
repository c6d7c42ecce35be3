#include "kernel/progress/measure.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace ctc::kernel {
namespace {

using CallsInto = std::unordered_map<std::uint32_t, CallSet>;

CallsInto by_callee(const CallGraph& graph, const CallSet& cycle) {
  CallsInto calls_into;
  for (const CallId id : cycle) calls_into[graph[id].to].push_back(id);
  return calls_into;
}

std::optional<Positions> close_backwards(const CallGraph& graph, const CallsInto& calls_into,
                                         std::uint32_t node, std::uint32_t position) {
  Positions positions{{node, {position}}};
  for (std::vector pending{std::pair{node, position}}; !pending.empty();) {
    const auto [target, slot] = pending.back();
    pending.pop_back();
    for (const CallId id : calls_into.at(target)) {
      const Call& call = graph[id];
      const Arc arc = call.arcs[slot];
      if (arc.is_new()) return std::nullopt;
      if (positions[call.from].insert(arc.source).second) {
        pending.emplace_back(call.from, arc.source);
      }
    }
  }
  return positions;
}

bool copies(const Call& call, const std::set<std::uint32_t>& targets) {
  std::set<std::uint32_t> sources;
  for (const std::uint32_t target : targets) sources.insert(call.arcs[target].source);
  return sources.size() < targets.size();
}

}  // namespace

std::optional<Positions> positions_behind(const CallGraph& graph, const CallSet& cycle,
                                          std::uint32_t node, std::uint32_t position) {
  return close_backwards(graph, by_callee(graph, cycle), node, position);
}

Measure measure_over(const CallGraph& graph, const CallSet& cycle, Positions positions) {
  Measure measure;
  const bool copied = std::ranges::any_of(
      cycle, [&](CallId id) { return copies(graph[id], positions[graph[id].to]); });
  measure.kind = copied ? Measure::Kind::Maximum : Measure::Kind::Sum;
  for (const CallId id : cycle) {
    const auto& targets = positions[graph[id].to];
    const auto strict = [&](std::uint32_t target) { return graph[id].arcs[target].strict; };
    const bool falls =
        copied ? std::ranges::all_of(targets, strict) : std::ranges::any_of(targets, strict);
    (falls ? measure.falling : measure.remaining).push_back(id);
  }
  measure.positions = std::move(positions);
  return measure;
}

std::optional<Measure> find_measure(const CallGraph& graph, const CallSet& cycle) {
  const CallsInto calls_into = by_callee(graph, cycle);

  // Every V meets every node, so the positions of one node are seeds enough.
  const Call& narrowest =
      graph[std::ranges::min(cycle, {}, [&](CallId id) { return graph[id].arcs.size(); })];
  std::optional<Measure> best;
  std::set<std::uint32_t> covered;
  for (std::uint32_t seed = 0; seed < narrowest.arcs.size(); ++seed) {
    if (covered.contains(seed)) continue;
    auto positions = close_backwards(graph, calls_into, narrowest.to, seed);
    if (!positions) continue;
    Measure measure = measure_over(graph, cycle, std::move(*positions));
    // Calls permute the V of a sum, so each of its positions generates it again.
    if (measure.kind == Measure::Kind::Sum) {
      const auto& members = measure.positions[narrowest.to];
      covered.insert(members.begin(), members.end());
    }
    if (measure.falling.size() > (best ? best->falling.size() : 0)) best = std::move(measure);
    if (best && best->remaining.empty()) break;
  }
  return best;
}

}  // namespace ctc::kernel
