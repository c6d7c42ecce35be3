#include "translate/lower/fixed_parameters.hpp"

#include <set>

#include "core/traversal.hpp"

namespace ctc::translate {

using namespace core;

std::vector<bool> fixed_parameters(const Program& program, DefinitionId id,
                                   const Component& group) {
  const Definition& definition = program.definitions[id];
  std::vector<bool> fixed(definition.parameters.size(), group.nodes.size() == 1);
  std::set<TermId> applied;
  for (const TermId term : subterms_of(program, definition.body)) {
    const auto [head, arguments] = spine_of(program, term);
    const auto* global = program.as<Global>(head);
    if (global == nullptr || global->definition != id) continue;
    if (arguments.empty() && applied.erase(head) > 0) continue;
    if (!arguments.empty()) applied.insert(head);
    for (std::size_t index = 0; index < fixed.size(); ++index) {
      fixed[index] = fixed[index] && index < arguments.size() &&
                     is_variable(program, arguments[index], definition.parameters[index]);
    }
  }
  return fixed;
}

}  // namespace ctc::translate
