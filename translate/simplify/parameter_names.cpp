#include "translate/simplify/parameter_names.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/traversal.hpp"

namespace ctc::translate {

using namespace core;

std::vector<std::string> parameter_names(const Program& program, DefinitionId id) {
  std::vector<std::string> names;
  std::unordered_map<VariableId, std::size_t> under;
  for (const VariableId parameter : program.definitions[id].parameters) {
    under[parameter] = names.size();
    names.push_back(program.variables[parameter].name);
  }
  const auto descend = [&](VariableId smaller, TermId whole) {
    const auto* local = program.as<Local>(whole);
    if (local == nullptr || !under.contains(local->variable)) return;
    const std::size_t position = under[smaller] = under[local->variable];
    if (names[position].empty()) names[position] = program.variables[smaller].name;
  };
  for (const TermId term : subterms_of(program, program.definitions[id].body)) {
    if (const auto* match = program.as<Match>(term)) descend(match->predecessor, match->scrutinee);
    if (const auto* rec = program.as<Rec>(term)) descend(rec->predecessor, rec->counter);
    if_on_data(program.terms[term].form, [&](TermId scrutinee, const std::vector<Arm>& arms) {
      std::vector<VariableId> tails;
      for (std::size_t index = 0; index < arms.size(); ++index) {
        const auto positions = recursive_fields(program.type_of(scrutinee), index);
        if (positions.size() > 1) return;  // A tree is not called after its left branch.
        if (!positions.empty()) tails.push_back(arms[index].fields[positions.front()]);
      }
      for (const VariableId tail : tails) descend(tail, scrutinee);
    });
  }
  return names;
}

void borrow_parameter_names(Program& program) {
  for (const DefinitionId id : reachable_definitions(program)) {
    for (const TermId term : subterms_of(program, program.definitions[id].body)) {
      const auto [head, arguments] = spine_of(program, term);
      const auto* global = program.as<Global>(head);
      if (global == nullptr) continue;
      const auto& parameters = program.definitions[global->definition].parameters;
      for (std::size_t index = 0; index < std::min(arguments.size(), parameters.size()); ++index) {
        const auto* local = program.as<Local>(arguments[index]);
        if (local != nullptr && program.variables[local->variable].name.empty()) {
          program.variables[local->variable].name = program.variables[parameters[index]].name;
        }
      }
    }
  }
}

}  // namespace ctc::translate
