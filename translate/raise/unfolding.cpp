#include "translate/raise/unfolding.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

#include "kernel/progress/live_threads.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Name = Unfolding::Name;
using Stacks = std::vector<std::vector<Name>>;

// An edge costs about this many terms of output.
constexpr std::uint64_t steps_per_transition = 32;

std::vector<Name> names_in(const Stacks& stacks) {
  std::set<Name> names;
  for (const auto& stack : stacks) names.insert(stack.begin(), stack.end());
  return {names.begin(), names.end()};
}

/// Pops everything above `name` if it is on some stack and on top of none.
bool try_reset(Stacks& stacks, Name name) {
  const auto on_top = [&](const auto& stack) { return !stack.empty() && stack.back() == name; };
  if (std::ranges::any_of(stacks, on_top)) return false;
  for (auto& stack : stacks) {
    const auto place = std::ranges::find(stack, name);
    if (place != stack.end()) stack.erase(place + 1, stack.end());
  }
  return std::ranges::any_of(stacks, on_top);
}

Stacks follow(const Stacks& before, const Call& call, const LiveThreads& threads,
              Unfolding::Transition& transition) {
  const auto old_count = static_cast<Name>(names_in(before).size());
  Name next = old_count;
  Stacks stacks(call.arcs.size());
  for (std::uint32_t position = 0; position < stacks.size(); ++position) {
    if (!threads.matters(call.to, position)) continue;
    const bool continued = threads.continues(call, position);
    if (continued) stacks[position] = before[call.arcs[position].source];
    if (!continued || call.arcs[position].strict) stacks[position].push_back(next++);
  }
  for (Name name = 0; name < old_count; ++name) {
    if (try_reset(stacks, name)) transition.reset.insert(name);
  }
  const std::vector<Name> left = names_in(stacks);
  while (transition.survivors < std::min<std::size_t>(old_count, left.size()) &&
         left[transition.survivors] == transition.survivors) {
    ++transition.survivors;
  }
  for (auto& stack : stacks) {
    for (Name& name : stack)
      name = static_cast<Name>(std::ranges::lower_bound(left, name) - left.begin());
  }
  return stacks;
}

Stacks first_stacks(std::uint32_t node, const LiveThreads& threads) {
  Stacks stacks(threads.length_of(node));
  Name next = 0;
  for (std::uint32_t position = 0; position < stacks.size(); ++position) {
    if (threads.matters(node, position)) stacks[position] = {next++};
  }
  return stacks;
}

}  // namespace

Unfolding unfold(const CallGraph& graph, const CallSet& cycle,
                 std::span<const std::uint32_t> entries, Budget& budget) {
  const LiveThreads threads(graph, cycle);
  std::map<std::uint32_t, CallSet> calls_from;
  for (const CallId id : cycle) calls_from[graph[id].from].push_back(id);

  Unfolding unfolding;
  std::map<Unfolding::State, std::uint32_t> numbers;
  const auto number_of = [&](const Unfolding::State& state) {
    const auto [known, is_new] = numbers.try_emplace(state, unfolding.states.size());
    if (is_new) unfolding.states.push_back(state);
    return known->second;
  };
  for (const std::uint32_t entry : entries) number_of({entry, first_stacks(entry, threads)});
  for (std::uint32_t from = 0; from < unfolding.states.size(); ++from) {
    for (const CallId id : calls_from[unfolding.states[from].node]) {
      const Call& call = graph[id];
      budget.spend(steps_per_transition + (call.arcs.size() * call.arcs.size()));
      Unfolding::Transition transition{id};
      const std::uint32_t to =
          number_of({call.to, follow(unfolding.states[from].stacks, call, threads, transition)});
      unfolding.graph.add({from, to, call.arcs});
      unfolding.transitions.add(std::move(transition));
    }
  }
  return unfolding;
}

Name name_that_falls(const Unfolding& unfolding, const CallSet& cycle) {
  Name survivors = std::numeric_limits<Name>::max();
  std::set<Name> reset;
  for (const CallId id : cycle) {
    const Unfolding::Transition& transition = unfolding.transitions[id];
    survivors = std::min(survivors, transition.survivors);
    reset.insert(transition.reset.begin(), transition.reset.end());
  }
  if (reset.empty() || *reset.begin() >= survivors)
    throw std::logic_error("an unfolding has no measure");
  return *reset.begin();
}

Measure measure_by_names(const Unfolding& unfolding, const CallSet& cycle) {
  const Name name = name_that_falls(unfolding, cycle);
  Measure measure;
  measure.kind = Measure::Kind::Maximum;
  for (const CallId id : cycle) {
    (unfolding.transitions[id].reset.contains(name) ? measure.falling : measure.remaining)
        .push_back(id);
    const std::uint32_t state = unfolding.graph[id].to;
    const Stacks& stacks = unfolding.states[state].stacks;
    for (std::uint32_t position = 0; position < stacks.size(); ++position) {
      if (std::ranges::count(stacks[position], name) > 0) measure.positions[state].insert(position);
    }
  }
  return measure;
}

}  // namespace ctc::translate
