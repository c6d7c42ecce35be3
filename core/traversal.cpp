#include "core/traversal.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace ctc::core {

std::vector<TermId> subterms_of(const Program& program, TermId term) {
  std::vector<TermId> found;
  for (std::vector pending{term}; !pending.empty();) {
    found.push_back(pending.back());
    pending.pop_back();
    const auto start = std::ssize(pending);
    for_each_child(program.terms[found.back()].form,
                   [&](TermId child) { pending.push_back(child); });
    std::reverse(pending.begin() + start, pending.end());
  }
  return found;
}

std::vector<DefinitionId> mentions_in(const Program& program, DefinitionId id) {
  const Definition& definition = program.definitions[id];
  std::vector<DefinitionId> mentions;
  if (definition.derivation) {
    for (const Step& step : *definition.derivation) {
      if (step.rule == Rule::Use) mentions.push_back(step.used);
    }
    return mentions;
  }
  for (const TermId term : subterms_of(program, definition.body)) {
    if (const auto* global = program.as<Global>(term)) mentions.push_back(global->definition);
  }
  return mentions;
}

Components components_of(const Program& program) {
  Successors graph;
  for (const DefinitionId id : program.definitions.ids()) {
    auto& successors = graph.emplace_back();
    for (const DefinitionId callee : mentions_in(program, id)) {
      successors.push_back(index_of(callee));
    }
  }
  return find_components(graph);
}

std::vector<DefinitionId> reachable_definitions(const Program& program) {
  struct Visit {
    DefinitionId definition;
    bool leaving;
  };
  Store<DefinitionId, bool> seen(program.definitions.size());
  std::vector<DefinitionId> order;
  std::vector<Visit> pending;
  for (const DefinitionId id : program.exports) pending.push_back({id, false});
  pending.push_back({program.entry, false});
  while (!pending.empty()) {
    const auto [definition, leaving] = pending.back();
    pending.pop_back();
    if (leaving) {
      order.push_back(definition);
    } else if (!std::exchange(seen[definition], true)) {
      pending.push_back({definition, true});
      const auto callees = mentions_in(program, definition);
      for (const DefinitionId callee : std::views::reverse(callees)) {
        pending.push_back({callee, false});
      }
    }
  }
  return order;
}

void unite(VariableSet& set, const VariableSet& more) {
  VariableSet both;
  std::ranges::set_union(set, more, std::back_inserter(both));
  set = std::move(both);
}

bool contains(const VariableSet& set, VariableId variable) {
  return std::ranges::binary_search(set, variable);
}

const VariableSet& FreeVariables::of(TermId term) {
  auto& known = known_.extended_to(term);
  if (known) return *known;
  VariableSet free;
  const Form& form = program_.terms[term].form;
  if (const auto* local = std::get_if<Local>(&form)) free.push_back(local->variable);
  for_each_child(form, [&](TermId child) { unite(free, of(child)); });
  for_each_binder(form, [&](VariableId bound) { std::erase(free, bound); });
  if (budget_ != nullptr)
    budget_->spend(free.size() / variables_per_step, program_.terms[term].location);
  return known.emplace(std::move(free));
}

}  // namespace ctc::core
