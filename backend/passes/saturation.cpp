#include "backend/passes/saturation.hpp"

#include <utility>

#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

TermId saturate(Program& program, TermId term) {
  const auto [head, given] = spine_of(program, term);
  const auto* global = program.as<Global>(head);
  if (global == nullptr) {
    return map_children(program, term, [&](TermId child) { return saturate(program, child); });
  }
  const std::vector<VariableId>& parameters = program.definitions[global->definition].parameters;
  const bool partial = given.size() < parameters.size();
  std::vector<Binding> shared;
  std::vector<TermId> arguments;
  for (const TermId argument : given) {
    const TermId saturated = saturate(program, argument);
    arguments.push_back(partial ? program.named(saturated, shared) : saturated);
  }
  std::vector<VariableId> missing;
  while (arguments.size() < parameters.size()) {
    missing.push_back(program.variables.add(program.variables[parameters[arguments.size()]]));
    arguments.push_back(program.local(missing.back()));
  }
  return program.let(shared, program.lambda(missing, program.apply(head, std::move(arguments))));
}

/// An entry that does work before its λ stays as it is, so that the work is still shared.
void saturate_entry(Program& program) {
  Definition entry = program.definitions[program.entry];
  if (entry.parameters.size() == entry.type.arity()) return;
  entry.parameters = program.fresh(entry.type.parameters());
  entry.body = program.call(program.entry, program.locals(entry.parameters));
  program.entry = program.definitions.add(std::move(entry));
}

}  // namespace

Program saturate_calls(Program program) {
  saturate_entry(program);
  for (Definition& definition : program.definitions)
    definition.body = saturate(program, definition.body);
  return program;
}

}  // namespace ctc::backend
