#include "translate/raise/raise.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/traversal.hpp"
#include "translate/explain/split_parameters.hpp"
#include "translate/raise/recursors.hpp"
#include "translate/raise/termination.hpp"
#include "translate/simplify/parameter_names.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {
namespace {

using namespace core;

/// For each definition that takes the components of tuples, the one that the user wrote.
using Wrappers = std::map<DefinitionId, DefinitionId>;

Wrappers wrappers_in(const Program& program) {
  Wrappers wrappers;
  for (const DefinitionId id : program.definitions.ids()) {
    if (const auto wrapper = wrapper_of(program, id)) wrappers.emplace(id, *wrapper);
  }
  return wrappers;
}

/// Names the components that `caller` hands to a worker as the worker's clauses name them.
void name_components(Program& program, DefinitionId caller, const Wrappers& wrappers) {
  for (const TermId term : subterms_of(program, program.definitions[caller].body)) {
    const auto [head, arguments] = spine_of(program, term);
    const auto* worker = program.as<Global>(head);
    if (worker == nullptr || !wrappers.contains(worker->definition)) continue;
    const std::vector<std::string> names = parameter_names(program, worker->definition);
    for (std::size_t index = 0; index < std::min(arguments.size(), names.size()); ++index) {
      const auto* local = program.as<Local>(arguments[index]);
      if (local != nullptr && program.variables[local->variable].name.empty())
        program.variables[local->variable].name = names[index];
    }
  }
}

}  // namespace

Program raise(const Program& program, std::uint64_t budget) {
  Roles unused;
  return raise(program, budget, unused);
}

Program raise(const Program& program, std::uint64_t budget, Roles& roles) {
  Budget steps("unfolding", budget);
  Program terms = with_threads_in_parameters(program, steps);
  const Wrappers wrappers = wrappers_in(terms);
  for (const auto& [worker, wrapper] : wrappers) name_components(terms, wrapper, wrappers);
  for (const RecursiveGroup& group : recursive_groups(terms)) {
    replace_cycles(terms, group, plan_termination(group, Economy::Sizes, steps), roles);
  }
  // Only the threads needed a tuple's components to be parameters, so the two can be one again.
  for (const auto& [id, wrapper] : wrappers) {
    Definition& worker = terms.definitions[id];
    worker.origin = Origin::Anonymous;
    if (!worker.comment.empty())
      terms.definitions[wrapper].comment = std::exchange(worker.comment, {});
  }
  return simplify(std::move(terms), Audience::Reader);
}

}  // namespace ctc::translate
