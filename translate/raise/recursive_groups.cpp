#include "translate/raise/recursive_groups.hpp"

#include <map>
#include <tuple>

#include "core/traversal.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

/// How a variable descends from a parameter.
struct Descent {
  Arc arc;
  bool by_one = false;
};

class GraphBuilder {
 public:
  GraphBuilder(const Program& program, const Component& component) : program_(program) {
    for (const std::uint32_t index : component.nodes) {
      nodes_[DefinitionId{index}] = static_cast<std::uint32_t>(group_.members.size());
      group_.members.push_back({DefinitionId{index}});
    }
  }

  RecursiveGroup build(const Store<DefinitionId, bool>& named_outside) && {
    for (std::uint32_t node = 0; node < group_.members.size(); ++node) {
      add_member(node);
      if (named_outside[group_.members[node].definition]) group_.entries.push_back(node);
    }
    return std::move(group_);
  }

 private:
  void add_member(std::uint32_t node) {
    const Definition& definition = program_.definitions[group_.members[node].definition];
    caller_ = node;
    for (std::uint32_t position = 0; position < definition.parameters.size(); ++position) {
      descents_[definition.parameters[position]] = {{position}};
    }
    visit(definition.body);
    group_.members[node].parameter_names =
        parameter_names(program_, group_.members[node].definition);
  }

  Descent descent_of(TermId term) {
    const auto* local = program_.as<Local>(term);
    return local != nullptr ? descents_[local->variable] : Descent{};
  }

  void descend(VariableId smaller, TermId number, bool by_one) {
    const Arc above = descent_of(number).arc;
    if (above.is_new()) return;
    descents_[smaller] = {{above.source, true}, by_one && !above.strict};
  }

  void visit(TermId term) {
    if (const auto* match = program_.as<Match>(term))
      descend(match->predecessor, match->scrutinee, true);
    if (const auto* rec = program_.as<Rec>(term)) descend(rec->predecessor, rec->counter, false);
    const auto [head, arguments] = spine_of(program_, term);
    const auto* global = program_.as<Global>(head);
    if (global == nullptr || !nodes_.contains(global->definition)) {
      return for_each_child(program_.terms[term].form, [&](TermId child) { visit(child); });
    }
    add_call(term, global->definition, arguments);
    for (const TermId argument : arguments) visit(argument);
  }

  void add_call(TermId term, DefinitionId callee, std::span<const TermId> arguments) {
    Call call{caller_, nodes_[callee], {}};
    std::vector<bool> by_one;
    for (std::size_t index = 0; index < program_.definitions[callee].parameters.size(); ++index) {
      const Descent descent = index < arguments.size() ? descent_of(arguments[index]) : Descent{};
      call.arcs.push_back(descent.arc);
      by_one.push_back(descent.by_one);
    }
    const auto [known, is_new] = edges_.try_emplace({call.from, call.to, call.arcs, by_one});
    if (is_new) {
      known->second = group_.graph.add(std::move(call));
      group_.sites.add({{}, std::move(by_one)});
    }
    group_.sites[known->second].locations.push_back(program_.terms[term].location);
    group_.members[caller_].calls[term] = known->second;
  }

  const Program& program_;
  RecursiveGroup group_;
  std::unordered_map<DefinitionId, std::uint32_t> nodes_;
  std::unordered_map<VariableId, Descent> descents_;
  std::map<std::tuple<std::uint32_t, std::uint32_t, Arcs, std::vector<bool>>, CallId> edges_;
  std::uint32_t caller_ = 0;
};

}  // namespace

std::vector<RecursiveGroup> recursive_groups(const Program& program) {
  const Components components = components_of(program);
  Store<DefinitionId, bool> named_outside(program.definitions.size());
  named_outside[program.entry] = true;
  for (const DefinitionId id : program.exports) named_outside[id] = true;
  for (const DefinitionId id : reachable_definitions(program)) {
    for (const DefinitionId callee : mentions_in(program, id)) {
      if (!components.together(id, callee)) named_outside[callee] = true;
    }
  }
  std::vector<RecursiveGroup> groups;
  for (const Component& component : components.in_order) {
    if (!component.cyclic) continue;
    RecursiveGroup group = GraphBuilder(program, component).build(named_outside);
    if (!group.entries.empty()) groups.push_back(std::move(group));
  }
  return groups;
}

RecursiveGroup whole_call_graph(const Program& program) {
  Component all;
  for (const DefinitionId id : reachable_definitions(program)) all.nodes.push_back(index_of(id));
  return GraphBuilder(program, all).build(Store<DefinitionId, bool>(program.definitions.size()));
}

}  // namespace ctc::translate
