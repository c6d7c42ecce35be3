#include "backend/counted_recursion.hpp"

#include <algorithm>

namespace ctc::backend {
namespace {

using namespace kernel;

std::optional<CountedRecursion> as_counted(const Program& program, DefinitionId id) {
  const Definition& definition = program.definitions[id];
  const auto* match = program.as<Match>(definition.body);
  const auto* counter = match != nullptr ? program.as<Local>(match->scrutinee) : nullptr;
  if (counter == nullptr) return std::nullopt;
  const auto position = std::ranges::find(definition.parameters, counter->variable);
  CountedRecursion found{
      id, *match, static_cast<std::size_t>(position - definition.parameters.begin()), {}};
  for (const TermId term : subterms_of(program, definition.body)) {
    const CallShape call = call_shape_of(program, term);
    if (call.callee != &definition || call.direct.empty()) continue;
    if (!is_variable(program, call.direct[found.counter], match->predecessor)) return std::nullopt;
    found.calls.push_back(call);
  }
  return found.calls.empty() ? std::nullopt : std::optional(std::move(found));
}

}  // namespace

std::vector<CountedRecursion> counted_recursions(const Program& program) {
  std::vector<CountedRecursion> all;
  for (const DefinitionId id : program.definitions.ids()) {
    if (auto found = as_counted(program, id)) all.push_back(std::move(*found));
  }
  return all;
}

}  // namespace ctc::backend
