#include "backend/llvm/effort.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "backend/ir/module_graph.hpp"
#include "backend/words/overflow_signs.hpp"
#include "base/components.hpp"

namespace ctc::backend {
namespace {

// Counts of calls stop here.
constexpr unsigned often = 16;

/// The instructions of each general function, and of its version on two words.
Store<ir::FunctionId, std::size_t> costs_in(const ir::Unit& unit) {
  std::map<std::optional<core::DefinitionId>, std::size_t> on_two_words;
  if (unit.words && unit.words->wider != nullptr) {
    for (const ir::Function& function : unit.words->wider->functions)
      on_two_words[function.origin] = function.size();
  }
  Store<ir::FunctionId, std::size_t> costs;
  for (const ir::Function& function : unit.general.functions)
    costs.add(function.size() + on_two_words[function.origin]);
  return costs;
}

/// Those that may outgrow a word, and their users, which are given up with them.
std::set<core::DefinitionId> likely_to_be_given_up(const ir::Module& words) {
  std::vector<std::uint32_t> failing;
  for (const ir::FunctionId id : words.functions.ids()) {
    if (overflow_signs_of(words.functions[id]).may_fail_in_words()) failing.push_back(index_of(id));
  }
  const std::vector<bool> is_given_up = ModuleGraph(words).with_their_users(std::move(failing));
  std::set<core::DefinitionId> definitions;
  for (const ir::FunctionId id : words.functions.ids()) {
    const auto origin = words.functions[id].origin;
    if (origin && is_given_up[index_of(id)]) definitions.insert(*origin);
  }
  return definitions;
}

/// How often, for one input, a function is entered and how often its body is run.
struct Frequency {
  unsigned entries = 0;
  unsigned runs = 0;
};

/// If the attempts at just those definitions of which `succeeds` holds do succeed.
std::vector<Frequency> frequencies_in(const ir::Module& module, const ModuleGraph& graph,
                                      unsigned inputs,
                                      const std::function<bool(core::DefinitionId)>& succeeds) {
  const auto runs_body = [&](std::uint32_t node) {
    const ir::Function& function = module.functions[ir::FunctionId{node}];
    return function.kind != ir::Function::Kind::Definition || !function.origin ||
           !succeeds(*function.origin);
  };
  Successors users = graph.users();
  for (auto& list : users)
    std::erase_if(list, [&](std::uint32_t user) { return !runs_body(user); });

  std::vector<Frequency> frequencies(users.size());
  for (const Component& group : find_components(users).in_order) {
    unsigned entries = 0;
    for (const std::uint32_t node : group.nodes) {
      if (node == index_of(module.entry)) entries += inputs;
      for (const std::uint32_t user : users[node]) entries += frequencies[user].runs;
    }
    for (const std::uint32_t node : group.nodes) {
      const ir::Function::Kind kind = module.functions[ir::FunctionId{node}].kind;
      const bool repeats = group.cyclic || kind == ir::Function::Kind::Closure ||
                           kind == ir::Function::Kind::CheapClosure;
      const unsigned own = repeats && entries > 0 ? often : std::min(entries, often);
      frequencies[node] = {own, runs_body(node) ? own : 0};
    }
  }
  return frequencies;
}

}  // namespace

Store<ir::FunctionId, Effort> plan_effort(
    const ir::Unit& unit, const std::function<bool(core::DefinitionId)>& is_attempted,
    const Thrift& thrift) {
  const ir::Module& module = unit.general;
  const ModuleGraph graph(module);
  const unsigned inputs = thrift.entry_runs_often ? often : 1;
  const auto doubtful =
      unit.words ? likely_to_be_given_up(*unit.words) : std::set<core::DefinitionId>();
  const auto at_best = frequencies_in(module, graph, inputs, is_attempted);
  const auto at_worst = frequencies_in(module, graph, inputs, [&](core::DefinitionId definition) {
    return is_attempted(definition) && !doubtful.contains(definition);
  });

  const Store<ir::FunctionId, std::size_t> costs = costs_in(unit);
  std::size_t optional = 0;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (at_best[index_of(id)].runs < often) optional += costs[id];
  }
  const bool covers_all = optional <= thrift.allowance;
  std::size_t left = covers_all ? optional : thrift.allowance / 2;
  Store<ir::FunctionId, Effort> plan(module.functions.size());
  for (const ir::FunctionId id : module.functions.ids()) {
    const auto [entries, runs] = at_best[index_of(id)];
    plan[id].is_seldom_entered = entries < often;
    if (runs == often) continue;
    const bool is_wanted =
        at_worst[index_of(id)].runs == often || (covers_all && (runs == 0 || !thrift.is_awaited));
    plan[id].is_compact = !is_wanted || costs[id] > left;
    if (!plan[id].is_compact) left -= costs[id];
  }
  return plan;
}

}  // namespace ctc::backend
