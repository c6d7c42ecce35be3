#include "backend/analysis/data_use.hpp"

#include <algorithm>

#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

Store<DefinitionId, bool> which_reach_data(const Program& program) {
  Store<DefinitionId, bool> reaches(program.definitions.size());
  const auto is_or_reaches_data = [&](TermId term) {
    const auto* global = program.as<Global>(term);
    return !program.type_of(term).is_pure() || (global != nullptr && reaches[global->definition]);
  };
  for (const Component& group : components_of(program).in_order) {
    const bool found = std::ranges::any_of(group.nodes, [&](std::uint32_t node) {
      const Definition& definition = program.definitions[DefinitionId{node}];
      return !definition.type.is_pure() ||
             std::ranges::any_of(subterms_of(program, definition.body), is_or_reaches_data);
    });
    for (const std::uint32_t node : group.nodes) reaches[DefinitionId{node}] = found;
  }
  return reaches;
}

}  // namespace

std::vector<DefinitionId> roots_without_data(const Program& program) {
  const Store<DefinitionId, bool> reaches_data = which_reach_data(program);
  if (!reaches_data[program.entry]) return {program.entry};
  std::vector<DefinitionId> roots = reachable_definitions(program);
  std::erase_if(roots, [&](DefinitionId id) {
    const Definition& definition = program.definitions[id];
    return reaches_data[id] || definition.type.level() > 1 ||
           definition.parameters.size() < definition.type.arity();
  });
  return roots;
}

}  // namespace ctc::backend
