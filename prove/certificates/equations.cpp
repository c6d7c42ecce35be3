#include "prove/certificates/equations.hpp"

#include <algorithm>
#include <utility>

#include "core/traversal.hpp"
#include "kernel/threads.hpp"
#include "prove/certificates/gauges.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/raise/recursive_groups.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;
using core::TermId;

void add_mentions(const core::Program& program, std::span<const TermId> terms,
                  std::set<DefinitionId>& found) {
  for (const TermId whole : terms) {
    for (const TermId term : subterms_of(program, whole)) {
      if (const auto* global = program.as<core::Global>(term)) found.insert(global->definition);
    }
  }
}

template <class Next>
std::set<DefinitionId> reached_from(std::set<DefinitionId> reached, const Next& next) {
  for (Members pending(reached.begin(), reached.end()); !pending.empty();) {
    const DefinitionId id = pending.back();
    pending.pop_back();
    for (const DefinitionId other : next(id)) {
      if (reached.insert(other).second) pending.push_back(other);
    }
  }
  return reached;
}

}  // namespace

Equations::Equations(const core::Program& translated, const translate::NormArgument* norms)
    : argument(norms != nullptr ? *norms : translate::NormArgument{.program = translated}),
      translated_size_(translated.definitions.size()) {
  core::Program& own = argument.program;
  own.entry = translated.entry;
  for (const auto& [id, ranking] : argument.evidence.rankings) {
    const TermId start = spine_of(translated, translated.definitions[id].body).head;
    workers_[translated.as<core::Global>(start)->definition] = id;
  }
  while (own.definitions.size() < translated_size_) own.make_constant(own.definitions.add({}));
  gauges = define_gauges(argument);
  own_size_ = own.definitions.size();
  core::Program resolved = translate::read_back(kernel::resolve_threads(own));
  own = translate::read_back(std::move(own));
  find_groups();
  if (std::ranges::none_of(groups, &Group::is_recursive)) return;
  calls_ = calls_in(std::move(resolved));
  if (!workers_.empty())
    ghosted_calls_ = calls_in(translate::read_back(kernel::resolve_threads(translated)));
}

DefinitionId Equations::source_of(DefinitionId ancestor) const {
  if (has_ghosts(ancestor)) return workers_.at(ancestor);
  if (index_of(ancestor) < translated_size_) return ancestor;
  return static_cast<DefinitionId>(index_of(ancestor) - translated_size_ + own_size_);
}

std::span<const TermId> Equations::norms_of(DefinitionId id) const {
  const auto ranking = argument.evidence.rankings.find(id);
  if (ranking == argument.evidence.rankings.end()) return {};
  return ranking->second.norms;
}

std::span<const TermId> Equations::preconditions_of(DefinitionId id) const {
  const auto contract = argument.contracts.find(id);
  if (contract == argument.contracts.end()) return {};
  return contract->second.preconditions;
}

std::set<DefinitionId> Equations::mentioned_by(DefinitionId id) const {
  std::set<DefinitionId> found;
  add_mentions(program, {&program.definitions[id].body, 1}, found);
  add_mentions(program, preconditions_of(id), found);
  for (const auto* others : {&argument.written, &argument.copied}) {
    if (const auto other = others->find(id); other != others->end())
      add_mentions(program, {&other->second, 1}, found);
  }
  return found;
}

void Equations::find_groups() {
  const auto needed_by = [&](DefinitionId id) {
    std::set<DefinitionId> needed = mentioned_by(id);
    add_mentions(program, norms_of(id), needed);
    return needed;
  };
  std::set<DefinitionId> roots = gauges;
  roots.insert(program.entry);
  const std::set<DefinitionId> all = reached_from(roots, needed_by);
  std::set<DefinitionId> others = all;
  std::erase_if(others, [&](DefinitionId id) { return gauges.contains(id); });
  // The induction for a body that calls from inside a `rec` on data may speak of gauges.
  const auto has_fold = [&](DefinitionId id) {
    return !norms_of(id).empty() &&
           std::ranges::any_of(
               subterms_of(program, program.definitions[id].body),
               [&](TermId term) { return program.as<core::Fold>(term) != nullptr; });
  };
  stated = reached_from(std::ranges::any_of(others, has_fold) ? all : others,
                        [&](DefinitionId id) { return mentioned_by(id); });

  Successors graph(program.definitions.size());
  for (const DefinitionId id : all) {
    for (const DefinitionId other : needed_by(id)) graph[index_of(id)].push_back(index_of(other));
  }
  const Components components = find_components(graph);
  // Any bound may speak of a gauge.
  for (const std::set<DefinitionId>* wanted : {&gauges, &others}) {
    for (const Component& component : components.in_order) {
      if (!wanted->contains(DefinitionId{component.nodes.front()})) continue;
      Members& members = groups.emplace_back(Group{{}, component.cyclic}).members;
      for (const std::uint32_t node : component.nodes) members.push_back(DefinitionId{node});
    }
  }
}

/// Simplifying makes every thread a variable. Nothing is inlined, so all the definitions stay.
Equations::Calls Equations::calls_in(core::Program resolved) const {
  resolved.note_ancestors();
  resolved.exports.clear();
  for (const Group& group : groups) {
    std::ranges::copy_if(group.members, std::back_inserter(resolved.exports), [&](DefinitionId id) {
      return index_of(id) < resolved.definitions.size();
    });
  }
  for (const DefinitionId id : reachable_definitions(resolved)) {
    resolved.take_all_arguments(id);
    resolved.definitions[id].origin = core::Origin::User;
  }
  const core::Program simple = simplify(std::move(resolved), translate::Audience::Reader);
  const translate::RecursiveGroup whole = translate::whole_call_graph(simple);
  const auto ancestor = [&](std::uint32_t node) {
    return simple.definitions[whole.members[node].definition].ancestor.value();
  };
  Calls calls;
  for (kernel::Call call : whole.graph) {
    for (std::size_t position = 0; position < call.arcs.size(); ++position) {
      if (whole.members[call.to].parameter_types[position].is_function()) call.arcs[position] = {};
    }
    calls.insert({ancestor(call.from), {ancestor(call.to), std::move(call.arcs)}});
  }
  return calls;
}

kernel::CallGraph Equations::graph_of(const Members& members) const {
  std::map<DefinitionId, std::uint32_t> nodes;
  for (const DefinitionId id : members) nodes.emplace(id, nodes.size());
  const bool is_ghosted =
      std::ranges::any_of(members, [&](DefinitionId id) { return !norms_of(id).empty(); });
  std::set<std::tuple<std::uint32_t, std::uint32_t, kernel::Arcs>> edges;
  for (const DefinitionId id : members) {
    const auto worker =
        std::ranges::find(workers_, id, [](const auto& entry) { return entry.second; });
    const Calls& calls = is_ghosted ? ghosted_calls_ : calls_;
    const auto [first, last] = calls.equal_range(worker != workers_.end() ? worker->first : id);
    for (auto call = first; call != last; ++call) {
      auto [callee, arcs] = call->second;
      const auto node = nodes.find(is_ghosted ? source_of(callee) : callee);
      if (node == nodes.end()) continue;
      // A call with no ghosts starts them afresh.
      if (!has_ghosts(callee)) arcs.insert(arcs.begin(), norms_of(callee).size(), {});
      edges.emplace(nodes[id], node->second, std::move(arcs));
    }
  }
  kernel::CallGraph graph;
  for (const auto& [from, to, arcs] : edges) graph.add({from, to, arcs});
  return graph;
}

}  // namespace ctc::prove
