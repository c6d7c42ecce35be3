#include "translate/raise/cheap_measures.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace ctc::translate {
namespace {

using namespace kernel;

/// `positions` as a sum, unless a call copies within them or none falls.
std::optional<Measure> as_sum(const CallGraph& graph, const CallSet& cycle, Positions positions) {
  Measure measure = measure_over(graph, cycle, std::move(positions));
  if (measure.kind != Measure::Kind::Sum || measure.falling.empty()) return std::nullopt;
  return measure;
}

}  // namespace

bool CheapMeasures::needs_size(const Measure& measure) const {
  const auto& [node, positions] = *measure.positions.begin();
  const std::uint32_t first = *positions.begin();
  if (measure.positions.size() == 1 && positions.size() == 1 &&
      std::ranges::all_of(measure.falling,
                          [&](CallId id) { return group_.sites[id].direct[first].has_value(); }))
    return false;
  return std::ranges::any_of(measure.positions, [&](const auto& at_node) {
    return std::ranges::any_of(at_node.second, [&](std::uint32_t position) {
      return group_.members[at_node.first].parameter_types[position].is_data();
    });
  });
}

/// The positions are those of the callee of the cycle's first call.
std::optional<Measure> CheapMeasures::generated_by(const CallSet& cycle, std::uint32_t position) {
  budget_.spend(cycle.size());
  auto positions = positions_behind(group_.graph, cycle, group_.graph[cycle.front()].to, position);
  return positions ? as_sum(group_.graph, cycle, std::move(*positions)) : std::nullopt;
}

std::optional<Measure> CheapMeasures::without_size(const CallSet& cycle) {
  if (auto found = find_measure(group_.graph, cycle); !found || !needs_size(*found)) return found;
  for (std::uint32_t position = 0; position < group_.graph[cycle.front()].arcs.size(); ++position) {
    if (auto measure = generated_by(cycle, position); measure && !needs_size(*measure))
      return measure;
  }
  return std::nullopt;
}

std::optional<Measure> CheapMeasures::sum_of_all(const CallSet& cycle) {
  Positions all;
  for (std::uint32_t position = 0; position < group_.graph[cycle.front()].arcs.size(); ++position) {
    auto measure = generated_by(cycle, position);
    if (!measure) continue;
    for (auto& [node, positions] : measure->positions) all[node].merge(positions);
  }
  return all.empty() ? std::nullopt : as_sum(group_.graph, cycle, std::move(all));
}

bool CheapMeasures::can_do_without_sizes(const CallSet& calls) {
  return std::ranges::all_of(cycles_among(group_.graph, calls), [&](const CallSet& cycle) {
    budget_.spend(cycle.size());
    const auto measure = without_size(cycle);
    return measure && can_do_without_sizes(measure->remaining);
  });
}

Measure CheapMeasures::improved(const CallSet& cycle, Measure found) {
  // Of two that do as well, the one that the body matches first leaves it as it was written.
  const auto& first_matched = group_.members[found.positions.begin()->first].first_matched;
  if (found.positions.size() == 1 && first_matched) {
    auto own = generated_by(cycle, *first_matched);
    if (own && !needs_size(*own) && own->falling == found.falling) found = std::move(*own);
  }
  if (needs_size(found)) {
    auto other = without_size(cycle);
    if (other && can_do_without_sizes(other->remaining)) return std::move(*other);
  }
  if (can_do_without_sizes(found.remaining)) return found;
  auto sum = sum_of_all(cycle);
  return sum && can_do_without_sizes(sum->remaining) ? std::move(*sum) : std::move(found);
}

std::optional<Positions> positions_that_keep(const CallGraph& graph, const CallSet& cycle,
                                             std::uint32_t node, std::uint32_t position) {
  auto positions = positions_behind(graph, cycle, node, position);
  const auto falls = [&](CallId id) {
    return std::ranges::any_of(positions->at(graph[id].to),
                               [&](std::uint32_t target) { return graph[id].arcs[target].strict; });
  };
  if (!positions || positions->at(node).size() > 1 || std::ranges::any_of(cycle, falls))
    return std::nullopt;
  return positions;
}

}  // namespace ctc::translate
