#include "core/substitution.hpp"

#include <unordered_map>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::core {
namespace {

using Replacements = std::unordered_map<VariableId, TermId>;

TermId copy_with(Program& program, TermId term, Replacements& replacements) {
  const Location location = program.terms[term].location;
  Form form = program.terms[term].form;
  if (const auto* local = std::get_if<Local>(&form)) {
    const auto found = replacements.find(local->variable);
    return found != replacements.end() ? substituted(program, found->second, {}, {}) : term;
  }
  for_each_binder(form, [&](VariableId& binder) {
    const VariableId copy = program.variables.add(program.variables[binder]);
    replacements[std::exchange(binder, copy)] = program.local(copy);
  });
  for_each_child(form, [&](TermId& child) { child = copy_with(program, child, replacements); });
  return program.add(std::move(form), location);
}

}  // namespace

TermId substituted(Program& program, TermId term, std::span<const VariableId> variables,
                   std::span<const TermId> values) {
  Replacements replacements;
  for (std::size_t index = 0; index < variables.size(); ++index)
    replacements[variables[index]] = values[index];
  return copy_with(program, term, replacements);
}

std::vector<VariableId> copies_of(Program& program, std::span<const VariableId> variables) {
  std::vector<VariableId> copies;
  for (const VariableId variable : variables)
    copies.push_back(program.variables.add(program.variables[variable]));
  return copies;
}

}  // namespace ctc::core
