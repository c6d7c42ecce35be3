#include "backend/passes/wrappers.hpp"

#include <algorithm>

#include "backend/analysis/call_shapes.hpp"
#include "core/substitution.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr std::size_t largest_wrapper = 16;

bool is_wrapper(const Program& program, const Definition& definition) {
  const CallShape call = call_shape_of(program, definition.body);
  if (definition.parameters.empty() || call.direct.empty() || !call.rest.empty()) return false;
  // One that passes on more than numbers is where the word version is attempted.
  const auto is_number = [&](TermId given) { return program.type_of(given).is_number(); };
  return (!definition.type.is_pure() || std::ranges::all_of(call.direct, is_number)) &&
         subterms_of(program, definition.body).size() <= largest_wrapper;
}

TermId without_wrappers(Program& program, const Store<DefinitionId, bool>& wrappers, TermId term) {
  term = map_children(program, term,
                      [&](TermId child) { return without_wrappers(program, wrappers, child); });
  const CallShape call = call_shape_of(program, term);
  if (call.direct.empty() || !wrappers[call.callee_id]) return term;
  std::vector<Binding> shared;
  std::vector<TermId> arguments;
  for (const TermId given : call.direct) arguments.push_back(program.named(given, shared));
  const TermId inner = substituted(program, call.callee->body, call.callee->parameters, arguments);
  return program.apply(program.let(shared, inner), {call.rest.begin(), call.rest.end()});
}

}  // namespace

Program skip_wrappers(Program program) {
  const Components groups = components_of(program);
  Store<DefinitionId, bool> wrappers(program.definitions.size());
  for (const DefinitionId id : reachable_definitions(program)) {
    Definition& definition = program.definitions[id];
    definition.body = without_wrappers(program, wrappers, definition.body);
    wrappers[id] = !groups.around(id).cyclic && is_wrapper(program, definition);
  }
  return program;
}

}  // namespace ctc::backend
