#include "core/used_data.hpp"

#include <set>

#include "core/traversal.hpp"

namespace ctc::core {
namespace {

void add_sequent(const Sequent& sequent, std::set<Type>& types) {
  types.insert(sequent.context.begin(), sequent.context.end());
  types.insert(sequent.result);
}

void add_mentioned(const FieldType& type, std::vector<DataId>& mentioned) {
  if (type.kind == FieldType::Kind::Declared) mentioned.push_back(DataId{type.index});
  for (const FieldType& argument : type.arguments) add_mentioned(argument, mentioned);
}

std::vector<DataId> written_in(std::span<const Type> types) {
  std::vector<DataId> written;
  std::set<Type> seen;
  for (std::vector pending(types.begin(), types.end()); !pending.empty();) {
    const Type type = pending.back();
    pending.pop_back();
    if (type.is_pure() || !seen.insert(type).second) continue;
    if (type.is_function()) {
      pending.insert(pending.end(), {type.domain(), type.codomain()});
    } else {
      written.push_back(type.declaration());
      pending.insert(pending.end(), type.arguments().begin(), type.arguments().end());
    }
  }
  return written;
}

}  // namespace

std::vector<Type> types_in(const Program& program) {
  std::set<Type> types;
  for (const DefinitionId id : reachable_definitions(program)) {
    const Definition& definition = program.definitions[id];
    types.insert(definition.type);
    if (definition.derivation) {
      for (const Step& step : *definition.derivation) add_sequent(step.conclusion, types);
      continue;
    }
    for (const TermId term : subterms_of(program, definition.body)) {
      types.insert(program.type_of(term));
      for_each_binder(program.terms[term].form,
                      [&](VariableId variable) { types.insert(program.type_of(variable)); });
    }
  }
  return {types.begin(), types.end()};
}

std::vector<Type> types_in(const Derivation& derivation, std::span<const StepId> steps) {
  std::set<Type> types;
  for (const StepId id : steps) add_sequent(derivation[id].conclusion, types);
  return {types.begin(), types.end()};
}

std::vector<DataId> declarations_in(std::span<const Type> types) {
  std::set<DataId> found;
  for (std::vector pending = written_in(types); !pending.empty();) {
    const DataId id = pending.back();
    pending.pop_back();
    if (!found.insert(id).second) continue;
    for (const auto& constructor : declaration_of(id).constructors) {
      for (const FieldType& field : constructor.fields) add_mentioned(field, pending);
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace ctc::core
