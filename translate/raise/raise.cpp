#include "translate/raise/raise.hpp"

#include <map>
#include <utility>

#include "translate/explain/split_parameters.hpp"
#include "translate/raise/recursors.hpp"
#include "translate/raise/termination.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {

core::Program raise(const core::Program& program, std::uint64_t budget) {
  Budget steps("unfolding", budget);
  core::Program terms = with_threads_in_parameters(program, steps);
  std::map<core::DefinitionId, core::DefinitionId> wrappers;
  for (const core::DefinitionId id : terms.definitions.ids()) {
    if (const auto wrapper = wrapper_of(terms, id)) wrappers.emplace(id, *wrapper);
  }
  for (const RecursiveGroup& group : recursive_groups(terms)) {
    replace_cycles(terms, group, plan_termination(group, Economy::Sizes, steps));
  }
  // Only the threads needed a tuple's components to be parameters, so the two can be one again.
  for (const auto& [id, wrapper] : wrappers) {
    core::Definition& worker = terms.definitions[id];
    worker.origin = core::Origin::Anonymous;
    if (!worker.comment.empty())
      terms.definitions[wrapper].comment = std::exchange(worker.comment, {});
  }
  return simplify(std::move(terms), Audience::Reader);
}

}  // namespace ctc::translate
