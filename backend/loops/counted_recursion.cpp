#include "backend/loops/counted_recursion.hpp"

#include <algorithm>

namespace ctc::backend {
namespace {

using namespace core;

std::optional<CountedRecursion> as_counted(const Program& program, DefinitionId id) {
  const Definition& definition = program.definitions[id];
  const auto counter = matched_parameter(program, definition.parameters, definition.body);
  if (!counter) return std::nullopt;
  CountedRecursion found{id, *program.as<Match>(definition.body), *counter, {}};
  for (const TermId term : subterms_of(program, definition.body)) {
    const CallShape call = call_shape_of(program, term);
    if (call.callee != &definition || call.direct.empty()) continue;
    if (!is_variable(program, call.direct[found.counter], found.match.predecessor))
      return std::nullopt;
    found.calls.push_back(call);
  }
  return found.calls.empty() ? std::nullopt : std::optional(std::move(found));
}

}  // namespace

std::optional<std::size_t> matched_parameter(const Program& program,
                                             const std::vector<VariableId>& parameters,
                                             TermId term) {
  const auto* match = program.as<Match>(term);
  for (std::size_t position = 0; match != nullptr && position < parameters.size(); ++position) {
    if (is_variable(program, match->scrutinee, parameters[position])) return position;
  }
  return std::nullopt;
}

DefinitionId define_after(Program& program, const Definition& model, std::string_view suffix,
                          std::vector<VariableId> parameters, Type result) {
  std::vector<Type> types;
  for (const VariableId parameter : parameters) types.push_back(program.type_of(parameter));
  return program.definitions.add({.name = model.name + std::string(suffix),
                                  .type = Type::function(types, result),
                                  .parameters = std::move(parameters),
                                  .location = model.location});
}

TermId substituted(Program& program, TermId term, VariableId variable, TermId value) {
  if (is_variable(program, term, variable)) return value;
  return map_children(program, term,
                      [&](TermId child) { return substituted(program, child, variable, value); });
}

std::vector<CountedRecursion> counted_recursions(const Program& program) {
  std::vector<CountedRecursion> all;
  for (const DefinitionId id : program.definitions.ids()) {
    if (auto found = as_counted(program, id)) all.push_back(std::move(*found));
  }
  return all;
}

}  // namespace ctc::backend
