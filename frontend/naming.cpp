#include "frontend/naming.hpp"

#include <algorithm>

#include "frontend/lexer.hpp"

namespace ctc::frontend {

using kernel::TermId;
using kernel::VariableId;

std::string UniqueNames::claim(const std::string& wanted) {
  std::string name = wanted;
  while (is_keyword(name) || !taken_.insert(name).second) {
    name = wanted + "_" + std::to_string(++last_suffix_.try_emplace(wanted, 1).first->second);
  }
  return name;
}

std::string LocalNames::wanted_by(VariableId variable) const {
  if (const std::string& own = program_.variables[variable].name; !own.empty()) return own;
  const auto suggestion = suggested_.find(variable);
  return suggestion != suggested_.end() ? suggestion->second : "";
}

void LocalNames::suggest(VariableId variable, VariableId model) {
  suggested_[variable] = wanted_by(model);
}

bool LocalNames::is_free(const std::string& name, std::span<const VariableId> siblings,
                         TermId scope) {
  if (globals_.contains(name)) return false;
  const auto& holders = holders_[name];
  return holders.empty() || (!free_.occurs(holders.back(), scope) &&
                             std::ranges::count(siblings, holders.back()) == 0);
}

void LocalNames::bind(std::span<const VariableId> variables, TermId scope) {
  std::vector<VariableId> in_turn(variables.begin(), variables.end());
  std::ranges::stable_partition(
      in_turn, [&](VariableId variable) { return !program_.variables[variable].name.empty(); });
  for (const VariableId variable : in_turn) {
    const std::string& own = program_.variables[variable].name;
    std::string name = "_";
    if (!own.empty() || free_.occurs(variable, scope)) {
      std::string stem = wanted_by(variable);
      if (stem.empty()) stem = program_.type_of(variable).is_number() ? "n" : "f";
      name = stem;
      for (unsigned suffix = 1; !is_free(name, variables, scope); ++suffix) {
        name = stem + std::to_string(suffix);
      }
    }
    holders_[name].push_back(variable);
    chosen_[variable] = std::move(name);
  }
}

void LocalNames::unbind(std::span<const VariableId> variables) {
  for (const VariableId variable : variables) holders_[of(variable)].pop_back();
}

}  // namespace ctc::frontend
