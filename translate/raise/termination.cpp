#include "translate/raise/termination.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "core/traversal.hpp"
#include "kernel/progress/progress.hpp"
#include "translate/raise/cheap_measures.hpp"
#include "translate/simplify/arity.hpp"
#include "translate/simplify/as_terms.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Nodes = std::vector<std::uint32_t>;

class Planner {
 public:
  /// `unfolding` is null unless `graph` is its graph, and `cheap` unless sizes are to be spared.
  Planner(const CallGraph& graph, const Unfolding* unfolding, CheapMeasures* cheap, Budget& budget)
      : graph_(graph), unfolding_(unfolding), cheap_(cheap), budget_(budget) {}

  Part loop(const CallSet& cycle, const Nodes& entries) {
    budget_.spend(cycle.size());
    auto measure =
        unfolding_ != nullptr ? measure_by_names(*unfolding_, cycle) : find_measure(graph_, cycle);
    if (!measure) return unfolded(cycle, entries);
    if (cheap_ != nullptr) measure = cheap_->improved(cycle, std::move(*measure));

    Part part{.kind = Part::Kind::Loop, .entries = entries, .measure = std::move(*measure)};
    part.returning = part.measure.falling;
    part.heads = entries;
    CallSet rest = part.measure.remaining;
    if (entries.size() == 1) prefer_calls_to_entry(part, cycle, rest);
    std::set<std::uint32_t> known(entries.begin(), entries.end());
    for (const CallId id : part.returning) {
      if (known.insert(graph_[id].to).second) part.heads.push_back(graph_[id].to);
    }
    part.inner = parts(rest, part.heads);
    return part;
  }

  /// The parts of `calls`, all of which are reached from `wanted`.
  std::vector<Part> parts(const CallSet& calls, const Nodes& wanted) {
    Nodes nodes;
    std::map<std::uint32_t, std::uint32_t> numbers;
    Successors successors;
    const auto number_of = [&](std::uint32_t node) {
      const auto [known, is_new] = numbers.try_emplace(node, nodes.size());
      if (is_new) {
        nodes.push_back(node);
        successors.emplace_back();
      }
      return known->second;
    };
    for (const std::uint32_t node : wanted) number_of(node);
    for (const CallId id : calls) {
      const std::uint32_t to = number_of(graph_[id].to);
      const std::uint32_t from = number_of(graph_[id].from);
      successors[from].push_back(to);
    }

    const Components components = find_components(successors);
    std::vector<CallSet> inside(components.in_order.size());
    std::set<std::uint32_t> entered(wanted.begin(), wanted.end());
    for (const CallId id : calls) {
      const std::uint32_t to = numbers[graph_[id].to];
      if (components.together(numbers[graph_[id].from], to)) {
        inside[components.of_node[to]].push_back(id);
      } else {
        entered.insert(graph_[id].to);
      }
    }
    std::vector<Part> result;
    for (std::size_t index = 0; index < inside.size(); ++index) {
      Nodes entries;
      for (const std::uint32_t number : components.in_order[index].nodes) {
        if (entered.contains(nodes[number])) entries.push_back(nodes[number]);
      }
      result.push_back(inside[index].empty() ? Part{.entries = entries}
                                             : loop(inside[index], entries));
    }
    return result;
  }

 private:
  /// The two choices come to the same if they leave the same cycles. Over data, more cycles may be
  /// left if they need no size: those are the recursions through the other types.
  void prefer_calls_to_entry(Part& part, const CallSet& cycle, CallSet& rest) {
    CallSet to_entry;
    CallSet others;
    for (const CallId id : cycle)
      (graph_[id].to == part.entries.front() ? to_entry : others).push_back(id);
    const auto on_cycles = [&](const CallSet& calls) {
      std::set<CallId> found;
      for (const CallSet& left : cycles_among(graph_, calls))
        found.insert(left.begin(), left.end());
      return found;
    };
    const std::set<CallId> idle = on_cycles(rest);
    const auto is_idle = [&](CallId id) { return idle.contains(id); };
    const bool leaves_recursors = cheap_ != nullptr && cheap_->needs_size(part.measure) &&
                                  std::ranges::none_of(to_entry, is_idle) &&
                                  cheap_->can_do_without_sizes(others);
    if (!leaves_recursors && on_cycles(others) != idle) return;
    part.returning = std::move(to_entry);
    rest = std::move(others);
  }

  Part unfolded(const CallSet& cycle, const Nodes& entries) {
    Part part{.kind = Part::Kind::Unfolded,
              .entries = entries,
              .unfolding = std::make_shared<Unfolding>(unfold(graph_, cycle, entries, budget_))};
    Nodes starts(entries.size());
    std::iota(starts.begin(), starts.end(), 0);
    const CallGraph& states = part.unfolding->graph;
    part.inner =
        Planner(states, part.unfolding.get(), nullptr, budget_).parts(all_calls(states), starts);
    return part;
  }

  const CallGraph& graph_;
  const Unfolding* unfolding_;
  CheapMeasures* cheap_;
  Budget& budget_;
};

/// Whether the members return different types, and could all take all their arguments without
/// repeating work.
bool gains_one_result_type(const Program& program, const RecursiveGroup& group,
                           const Arities& arities) {
  std::set<Type> results;
  for (const auto& member : group.members) {
    const Definition& definition = program.definitions[member.definition];
    if (arities.of(member.definition) < definition.type.arity()) return false;
    results.insert(program.type_of(definition.body));
  }
  return results.size() > 1;
}

}  // namespace

Part plan_termination(const RecursiveGroup& group, Economy economy, Budget& budget) {
  CheapMeasures cheap(group, budget);
  const bool spares_sizes = economy == Economy::Sizes && group.takes_data;
  return Planner(group.graph, nullptr, spares_sizes ? &cheap : nullptr, budget)
      .loop(all_calls(group.graph), group.entries);
}

std::vector<Part> plan_from_all(const CallGraph& graph, std::uint32_t nodes, Budget& budget) {
  Nodes all(nodes);
  std::iota(all.begin(), all.end(), 0);
  return Planner(graph, nullptr, nullptr, budget).parts(all_calls(graph), all);
}

Program with_threads_in_parameters(const Program& program, Budget& budget) {
  Program terms = as_terms(program, Audience::Reader);
  const Components components = components_of(terms);
  const Arities arities(terms, components);
  for (const RecursiveGroup& group : recursive_groups(terms)) {
    // η-expansion may lose sharing, so it is the second choice.
    const bool returns_functions = std::ranges::any_of(group.members, [&](const auto& member) {
      return terms.type_of(terms.definitions[member.definition].body).is_function();
    });
    if (!returns_functions ||
        !(gains_one_result_type(terms, group, arities) || find_bad_loop(group.graph, budget)))
      continue;
    for (const auto& member : group.members) terms.take_all_arguments(member.definition);
  }
  return simplify(std::move(terms), Audience::Reader);
}

}  // namespace ctc::translate
