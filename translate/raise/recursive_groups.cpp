#include "translate/raise/recursive_groups.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "core/traversal.hpp"
#include "kernel/derive.hpp"
#include "kernel/rules.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using DirectFields = std::vector<std::optional<DirectField>>;

/// What a position of a premiss is of the principal, from which its thread falls.
std::optional<DirectField> field_at(const Step& step, std::size_t premiss, std::size_t position) {
  const Type whole = step.conclusion.context[step.principal];
  const std::size_t field = position - step.principal;
  // The step of a `rec` is taken at every depth.
  if (step.rule == Rule::Rec || whole.constructors()[premiss].fields[field] != whole)
    return std::nullopt;
  return DirectField{static_cast<std::uint32_t>(premiss), static_cast<std::uint32_t>(field)};
}

/// The threads from the root of a definition to one of the steps above it.
struct Descent {
  Arcs arcs;
  DirectFields direct;  ///< Where one match is all that a position has fallen by.

  [[nodiscard]] Descent through(const Step& step, std::size_t premiss) const {
    const Arcs last = ancestry(step, premiss);
    Descent further{compose(arcs, last), DirectFields(last.size())};
    for (std::size_t position = 0; position < last.size(); ++position) {
      const Arc arc = last[position];
      if (further.arcs[position].is_new()) continue;
      if (!arc.strict) {
        further.direct[position] = direct[arc.source];
      } else if (!arcs[arc.source].strict) {
        further.direct[position] = field_at(step, premiss, position);
      }
    }
    return further;
  }
};

std::optional<std::uint32_t> first_matched_in(const Program& program,
                                              const Definition& definition) {
  std::optional<TermId> subject;
  if (const auto* match = program.as<Match>(definition.body)) subject = match->scrutinee;
  if (const auto* cases = program.as<Case>(definition.body)) subject = cases->scrutinee;
  for (std::uint32_t position = 0; position < definition.parameters.size(); ++position) {
    if (subject && is_variable(program, *subject, definition.parameters[position])) return position;
  }
  return std::nullopt;
}

class GraphBuilder {
 public:
  GraphBuilder(const Evidence& evidence, const Component& component)
      : evidence_(evidence), program_(evidence.program) {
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
  /// The calls to members that `caller` makes, by their terms.
  std::unordered_map<TermId, Descent> calls_from(DefinitionId caller) const {
    const StepId root = evidence_.roots[caller];
    const std::size_t length = evidence_.derivation[root].conclusion.context.size();
    // A root sequent has all the arguments, but a group's threads run through parameters alone.
    Descent start{identity_arcs(program_.definitions[caller].parameters.size()),
                  DirectFields(length)};
    start.arcs.resize(length);
    std::unordered_map<TermId, Descent> calls;
    for (std::vector pending{std::pair{root, std::move(start)}}; !pending.empty();) {
      const auto [id, so_far] = std::move(pending.back());
      pending.pop_back();
      const Step& step = evidence_.derivation[id];
      if (const auto link = evidence_.links.find(id); link != evidence_.links.end()) {
        if (nodes_.contains(link->second.callee))
          calls.emplace(link->second.written, so_far.through(step, 0));
        continue;
      }
      for (std::size_t side = 0; side < step.premisses.size(); ++side)
        pending.emplace_back(step.premisses[side], so_far.through(step, side));
    }
    return calls;
  }

  void add_member(std::uint32_t node) {
    const DefinitionId id = group_.members[node].definition;
    const auto calls = calls_from(id);
    // In the order of the text, which explanations follow.
    const std::vector<TermId> terms = subterms_of(program_, program_.definitions[id].body);
    for (auto term = terms.begin(); term != terms.end(); ++term) {
      const auto call = calls.find(*term);
      if (call == calls.end()) continue;
      add_call(node, *term, call->second);
      if (program_.as<Apply>(*term) != nullptr) ++term;  // Its head is not another call.
    }
    RecursiveGroup::Member& member = group_.members[node];
    member.parameter_names = parameter_names(program_, id);
    member.first_matched = first_matched_in(program_, program_.definitions[id]);
    for (const VariableId parameter : program_.definitions[id].parameters) {
      member.parameter_types.push_back(program_.type_of(parameter));
      group_.takes_data = group_.takes_data || member.parameter_types.back().is_data();
    }
  }

  void add_call(std::uint32_t caller, TermId term, const Descent& descent) {
    const auto [head, arguments] = spine_of(program_, term);
    const DefinitionId callee = program_.as<Global>(head)->definition;
    Call call{caller, nodes_[callee], Arcs(program_.definitions[callee].parameters.size())};
    DirectFields direct(call.arcs.size());
    for (std::size_t index = 0; index < std::min(arguments.size(), call.arcs.size()); ++index) {
      call.arcs[index] = descent.arcs[index];
      direct[index] = descent.direct[index];
    }
    const auto [known, is_new] = edges_.try_emplace({call.from, call.to, call.arcs, direct});
    if (is_new) {
      known->second = group_.graph.add(std::move(call));
      group_.sites.add({{}, std::move(direct)});
    }
    group_.sites[known->second].locations.push_back(program_.terms[term].location);
    group_.members[caller].calls[term] = known->second;
  }

  const Evidence& evidence_;
  const Program& program_;
  RecursiveGroup group_;
  std::unordered_map<DefinitionId, std::uint32_t> nodes_;
  std::map<std::tuple<std::uint32_t, std::uint32_t, Arcs, DirectFields>, CallId> edges_;
};

}  // namespace

std::vector<RecursiveGroup> recursive_groups(const Program& program) {
  const Components components = components_of(program);
  if (std::ranges::none_of(components.in_order, &Component::cyclic)) return {};
  const Evidence evidence = derive_as_written(program, System::CT);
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
    RecursiveGroup group = GraphBuilder(evidence, component).build(named_outside);
    if (!group.entries.empty()) groups.push_back(std::move(group));
  }
  return groups;
}

RecursiveGroup whole_call_graph(const Program& program) {
  Component all;
  for (const DefinitionId id : reachable_definitions(program)) all.nodes.push_back(index_of(id));
  const Evidence evidence = derive_as_written(program, System::CT);
  return GraphBuilder(evidence, all).build(Store<DefinitionId, bool>(program.definitions.size()));
}

}  // namespace ctc::translate
