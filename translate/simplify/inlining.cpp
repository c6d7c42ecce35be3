#include "translate/simplify/inlining.hpp"

#include <algorithm>

#include "core/traversal.hpp"

namespace ctc::translate {
namespace {

using namespace core;

// Sizes are in terms, after inlining. Without the last, a chain of definitions would become one
// function, on which LLVM is not linear.
constexpr std::size_t small_to_read = 8;
constexpr std::size_t small_to_run = 32;
constexpr std::size_t largest_inlined = 400;

/// The definition to which `id` forwards, if its body is just a call on atoms.
std::optional<DefinitionId> forwarded_to(const Program& program, DefinitionId id) {
  const auto [head, arguments] = spine_of(program, program.definitions[id].body);
  const auto* global = program.as<Global>(head);
  const bool forwards =
      global != nullptr && global->definition != id &&
      std::ranges::all_of(arguments, [&](TermId term) { return program.is_atom(term); });
  return forwards ? std::optional(global->definition) : std::nullopt;
}

/// For each of `arguments`, its position in `parameters`, if the one list is the other permuted.
std::optional<std::vector<std::size_t>> permutation(const Program& program,
                                                    std::span<const TermId> arguments,
                                                    const std::vector<VariableId>& parameters) {
  std::vector<VariableId> passed;
  std::vector<std::size_t> positions;
  for (const TermId argument : arguments) {
    const auto* local = program.as<Local>(argument);
    if (local == nullptr) return std::nullopt;
    passed.push_back(local->variable);
    positions.push_back(static_cast<std::size_t>(std::ranges::find(parameters, local->variable) -
                                                 parameters.begin()));
  }
  if (!std::ranges::is_permutation(passed, parameters)) return std::nullopt;
  return positions;
}

}  // namespace

Store<DefinitionId, bool> choose_inlined(const Program& program,
                                         std::span<const DefinitionId> reachable, Audience audience,
                                         Criterion criterion) {
  Store<DefinitionId, std::size_t> mentions(program.definitions.size());
  for (const DefinitionId id : reachable) {
    for (const DefinitionId callee : mentions_in(program, id)) ++mentions[callee];
  }
  const Components groups = components_of(program);
  const std::size_t small = audience == Audience::Machine ? small_to_run : small_to_read;
  Store<DefinitionId, std::size_t> sizes(program.definitions.size());
  Store<DefinitionId, bool> inlined(program.definitions.size());
  for (const DefinitionId id : reachable) {
    const Definition& definition = program.definitions[id];
    const bool is_wanted = definition.origin == Origin::User ||
                           (definition.origin == Origin::Copy && !forwarded_to(program, id));
    if (id == program.entry || (audience != Audience::Machine && is_wanted)) continue;
    // A constant is computed once, however often it is named.
    if (definition.parameters.empty() && !program.is_atom(definition.body)) continue;
    for (const TermId term : subterms_of(program, definition.body)) {
      const auto* global = program.as<Global>(term);
      sizes[id] += global != nullptr && inlined[global->definition] ? sizes[global->definition] : 1;
    }
    inlined[id] =
        criterion == Criterion::UsedOnce
            ? mentions[id] == 1 && sizes[id] <= largest_inlined
            : forwarded_to(program, id) || (sizes[id] <= small && !groups.around(id).cyclic);
  }
  return inlined;
}

void promote_wrappers(Program& program) {
  for (const DefinitionId id : reachable_definitions(program)) {
    Definition& wrapper = program.definitions[id];
    const auto target = forwarded_to(program, id);
    if (wrapper.origin == Origin::Anonymous || !target || *target == program.entry) continue;
    Definition& inner = program.definitions[*target];
    const auto positions =
        permutation(program, spine_of(program, wrapper.body).arguments, wrapper.parameters);
    if (inner.origin != Origin::Anonymous || !positions ||
        positions->size() != inner.parameters.size() || forwarded_to(program, *target)) {
      continue;
    }
    const TermId forward = program.call(id, program.locals(wrapper.parameters));
    for (std::size_t index = 0; index < positions->size(); ++index) {
      VariableId& outer = wrapper.parameters[(*positions)[index]];
      if (const std::string& name = program.variables[outer].name; !name.empty()) {
        program.variables[inner.parameters[index]].name = name;
      }
      std::swap(outer, inner.parameters[index]);
    }
    wrapper.body = std::exchange(inner.body, forward);
  }
}

}  // namespace ctc::translate
