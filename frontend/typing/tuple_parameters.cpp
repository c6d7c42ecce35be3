#include "frontend/typing/tuple_parameters.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>
#include <utility>

#include "core/need.hpp"
#include "core/traversal.hpp"

namespace ctc::frontend {
namespace {

using core::DefinitionId;
using core::TermId;
using core::VariableId;

/// The tuples whose components a group of definitions must have apart: those that are built or
/// projected, and all that are passed to or from one of those.
std::set<VariableId> tuples_to_split(const core::Program& program,
                                     const std::set<DefinitionId>& group) {
  std::vector<VariableId> pending;
  std::multimap<VariableId, VariableId> neighbours;
  const auto flows = [&](TermId value, VariableId target) {
    if (!program.type_of(target).is_tuple()) return;
    if (program.as<core::Construct>(value) != nullptr) pending.push_back(target);
    if (const auto* local = program.as<core::Local>(value))
      neighbours.insert({{local->variable, target}, {target, local->variable}});
  };
  const auto visit = [&](TermId term) {
    if (const auto* let = program.as<core::Let>(term)) flows(let->value, let->variable);
    if (const auto* form = program.as<core::Case>(term)) {
      const auto* local = program.as<core::Local>(form->scrutinee);
      if (local != nullptr && program.type_of(form->scrutinee).is_tuple() &&
          projected_by(program, *form))
        pending.push_back(local->variable);
    }
    const auto [head, arguments] = spine_of(program, term);
    const auto* global = program.as<core::Global>(head);
    if (global == nullptr || !group.contains(global->definition)) return;
    const auto& parameters = program.definitions[global->definition].parameters;
    for (std::size_t index = 0; index < std::min(arguments.size(), parameters.size()); ++index)
      flows(arguments[index], parameters[index]);
  };
  for (const DefinitionId id : group)
    std::ranges::for_each(subterms_of(program, program.definitions[id].body), visit);
  std::set<VariableId> chosen;
  while (!pending.empty()) {
    const VariableId next = pending.back();
    pending.pop_back();
    if (!chosen.insert(next).second) continue;
    const auto [first, last] = neighbours.equal_range(next);
    for (auto link = first; link != last; ++link) pending.push_back(link->second);
  }
  return chosen;
}

/// Splits the outermost tuples of one group.
class TupleSplitter {
 public:
  TupleSplitter(core::Program& program, const std::set<DefinitionId>& group)
      : program_(program), group_(group), chosen_(tuples_to_split(program, group)) {}

  /// Returns the group as it now is, or nothing if no parameter was split.
  std::set<DefinitionId> run() {
    for (const DefinitionId id : group_) add_worker(id);
    if (workers_.empty()) return {};
    std::map<DefinitionId, TermId> bodies;
    for (const DefinitionId id : group_) {
      const core::Definition& definition = program_.definitions[id];
      TermId body = rewritten(definition.body);
      for (const VariableId parameter : definition.parameters) body = with_whole(parameter, body);
      bodies[workers_.contains(id) ? workers_.at(id) : id] = body;
    }
    for (const auto& [id, worker] : workers_) forward(program_.definitions[id], worker);
    std::set<DefinitionId> result;
    for (const auto& [id, body] : bodies) {
      program_.definitions[id].body = body;
      result.insert(id);
    }
    return result;
  }

 private:
  using Variables = std::vector<VariableId>;

  /// What has to stand around a call whose tuples are given apart.
  struct Spread {
    std::vector<TermId> arguments;
    std::vector<core::Binding> lets;
    std::vector<std::pair<TermId, Variables>> matches;
  };

  Variables fresh_components(core::Type tuple) { return program_.fresh(tuple.arguments()); }

  void add_worker(DefinitionId id) {
    core::Definition worker = program_.definitions[id];
    const core::Type result = program_.type_of(worker.body);
    Variables parameters;
    for (const VariableId parameter : worker.parameters) {
      const Variables own = chosen_.contains(parameter)
                                ? parts_[parameter] = fresh_components(program_.type_of(parameter))
                                : Variables{parameter};
      parameters.insert(parameters.end(), own.begin(), own.end());
    }
    if (parameters == worker.parameters) return;
    std::vector<core::Type> types;
    for (const VariableId parameter : parameters) types.push_back(program_.type_of(parameter));
    worker.type = core::Type::function(types, result);
    worker.parameters = std::move(parameters);
    worker.origin = core::Origin::Copy;
    workers_[id] = program_.definitions.add(std::move(worker));
  }

  void forward(core::Definition& wrapper, DefinitionId worker) {
    Spread spread;
    for (VariableId& parameter : wrapper.parameters) {
      const bool is_split = chosen_.contains(parameter);
      const bool is_needed = is_split && surely_needs(program_, wrapper.body, {&parameter, 1});
      parameter = program_.variables.add(program_.variables[parameter]);
      if (is_needed) evaluated_.insert(parameter);
      add_argument(spread, program_.local(parameter), is_split);
    }
    wrapper.body = call(worker, std::move(spread), wrapper.location);
  }

  const Variables* parts_of(TermId term) {
    const auto* local = program_.as<core::Local>(term);
    const auto known = local != nullptr ? parts_.find(local->variable) : parts_.end();
    return known != parts_.end() ? &known->second : nullptr;
  }

  /// `body`, with the tuple `variable` rebuilt around it if it is used whole.
  TermId with_whole(VariableId variable, TermId body) {
    if (!parts_.contains(variable) || !used_whole_.contains(variable)) return body;
    return program_.add(
        core::Let{variable, program_.tuple(program_.locals(parts_.at(variable))), body});
  }

  void add_argument(Spread& spread, TermId argument, bool is_split) {
    std::vector<TermId> parts;
    const auto* local = program_.as<core::Local>(argument);
    if (!is_split) {
      parts = {rewritten(argument)};
    } else if (const auto* built = program_.as<core::Construct>(argument)) {
      for (const TermId field : built->fields) parts.push_back(rewritten(field));
    } else if (const Variables* known = parts_of(argument)) {
      parts = program_.locals(*known);
    } else if (local != nullptr && evaluated_.contains(local->variable)) {
      spread.matches.emplace_back(argument, fresh_components(program_.type_of(argument)));
      parts = program_.locals(spread.matches.back().second);
    } else {
      const TermId whole = program_.named(rewritten(argument), spread.lets);
      while (parts.size() < program_.type_of(whole).arguments().size())
        parts.push_back(program_.component(whole, parts.size()));
    }
    spread.arguments.insert(spread.arguments.end(), parts.begin(), parts.end());
  }

  TermId call(DefinitionId worker, Spread spread, Location location) {
    TermId term = program_.call(worker, std::move(spread.arguments), location);
    for (const auto& [tuple, fields] : std::views::reverse(spread.matches))
      term = program_.add(core::Case{tuple, {{fields, {}, term}}}, location);
    return program_.let(spread.lets, term);
  }

  std::optional<TermId> rewritten_call(TermId term) {
    const auto [head, arguments] = spine_of(program_, term);
    const auto* global = program_.as<core::Global>(head);
    if (global == nullptr || !workers_.contains(global->definition)) return std::nullopt;
    const Variables& parameters = program_.definitions[global->definition].parameters;
    const auto is_split = [&](VariableId parameter) { return chosen_.contains(parameter); };
    if (std::ranges::any_of(parameters | std::views::drop(arguments.size()), is_split))
      return std::nullopt;
    Spread spread;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      add_argument(spread, arguments[index],
                   index < parameters.size() && is_split(parameters[index]));
    }
    return call(workers_.at(global->definition), std::move(spread), program_.terms[head].location);
  }

  TermId opened(const core::Case& form, const Variables& parts) {
    if (const auto position = projected_by(program_, form)) return program_.local(parts[*position]);
    const core::Arm& arm = form.arms.front();
    std::vector<core::Binding> aliases;
    for (std::size_t index = 0; index < parts.size(); ++index)
      aliases.push_back(alias(arm.fields[index], parts[index]));
    return program_.let(aliases, rewritten(arm.body));
  }

  core::Binding alias(VariableId variable, VariableId part) {
    std::string& name = program_.variables[part].name;
    if (name.empty()) name = program_.variables[variable].name;
    return {variable, program_.local(part)};
  }

  TermId rewritten_let(const core::Let& let, Location location) {
    std::vector<core::Binding> bindings;
    const auto* built = program_.as<core::Construct>(let.value);
    if (const Variables* known = parts_of(let.value)) {
      parts_[let.variable] = *known;
    } else if (built != nullptr && chosen_.contains(let.variable)) {
      for (const TermId field : built->fields) {
        bindings.push_back({program_.fresh(program_.type_of(field)), rewritten(field)});
        parts_[let.variable].push_back(bindings.back().variable);
      }
    } else {
      const TermId value = rewritten(let.value);
      if (const auto* local = program_.as<core::Local>(value)) alias(let.variable, local->variable);
      return program_.add(core::Let{let.variable, value, rewritten(let.body)}, location);
    }
    const TermId body = rewritten(let.body);
    return program_.let(bindings, with_whole(let.variable, body));
  }

  TermId rewritten(TermId term) {
    if (const auto* local = program_.as<core::Local>(term)) used_whole_.insert(local->variable);
    if (const auto* let = program_.as<core::Let>(term))
      return rewritten_let(*let, program_.terms[term].location);
    if (const auto* form = program_.as<core::Case>(term)) {
      if (const Variables* parts = parts_of(form->scrutinee)) return opened(*form, *parts);
    }
    for (const core::Arm& arm : arms_of(program_.terms[term].form))
      evaluated_.insert(arm.fields.begin(), arm.fields.end());
    if (const auto direct = rewritten_call(term)) return *direct;
    return map_children(program_, term, [&](TermId child) { return rewritten(child); });
  }

  core::Program& program_;
  const std::set<DefinitionId>& group_;
  std::set<VariableId> chosen_;
  std::map<DefinitionId, DefinitionId> workers_;
  std::map<VariableId, Variables> parts_;
  std::set<VariableId> used_whole_;
  std::set<VariableId> evaluated_;  ///< Matching one of these does no work that was not needed.
};

}  // namespace

void split_tuple_parameters(core::Program& program, std::span<const DefinitionId> definitions) {
  const auto takes_tuple = [&](DefinitionId id) {
    return std::ranges::any_of(program.definitions[id].parameters, [&](VariableId parameter) {
      return program.type_of(parameter).is_tuple();
    });
  };
  if (std::ranges::none_of(definitions, takes_tuple)) return;
  std::map<DefinitionId, std::uint32_t> nodes;
  for (const DefinitionId id : definitions) nodes.emplace(id, nodes.size());
  Successors graph;
  for (const DefinitionId id : definitions) {
    auto& callees = graph.emplace_back();
    for (const DefinitionId callee : mentions_in(program, id)) {
      if (nodes.contains(callee)) callees.push_back(nodes[callee]);
    }
  }
  for (const Component& component : find_components(graph).in_order) {
    if (!component.cyclic) continue;
    std::set<DefinitionId> group;
    for (const std::uint32_t node : component.nodes) group.insert(definitions[node]);
    // A component may be a tuple in its turn.
    while (!group.empty()) group = TupleSplitter(program, group).run();
  }
}

}  // namespace ctc::frontend
