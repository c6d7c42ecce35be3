#include "backend/analysis/data_use.hpp"

#include <algorithm>

#include "backend/cells/unboxing.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

/// Whether a value of the type may do without a cell, as a number, a function or their fields.
bool may_need_no_cell(Type type) {
  if (type.is_pure()) return true;
  if (type.is_function())
    return may_need_no_cell(type.domain()) && may_need_no_cell(type.codomain());
  return is_small_product(type) &&
         std::ranges::all_of(type.constructors().front().fields, &Type::is_number);
}

Store<DefinitionId, bool> which_reach_data(const Program& program) {
  Store<DefinitionId, bool> reaches(program.definitions.size());
  const auto is_or_reaches_data = [&](TermId term) {
    const auto* global = program.as<Global>(term);
    return !may_need_no_cell(program.type_of(term)) ||
           (global != nullptr && reaches[global->definition]);
  };
  for (const Component& group : components_of(program).in_order) {
    const bool found = std::ranges::any_of(group.nodes, [&](std::uint32_t node) {
      const Definition& definition = program.definitions[DefinitionId{node}];
      return !may_need_no_cell(definition.type) ||
             std::ranges::any_of(subterms_of(program, definition.body), is_or_reaches_data);
    });
    for (const std::uint32_t node : group.nodes) reaches[DefinitionId{node}] = found;
  }
  return reaches;
}

}  // namespace

std::vector<DefinitionId> roots_without_data(const Program& program) {
  const Store<DefinitionId, bool> reaches_data = which_reach_data(program);
  if (!reaches_data[program.entry] && program.definitions[program.entry].type.is_pure())
    return {program.entry};
  std::vector<DefinitionId> roots = reachable_definitions(program);
  std::erase_if(roots, [&](DefinitionId id) {
    const Definition& definition = program.definitions[id];
    return reaches_data[id] || !definition.type.is_pure() || definition.type.level() > 1 ||
           definition.parameters.size() < definition.type.arity();
  });
  return roots;
}

}  // namespace ctc::backend
