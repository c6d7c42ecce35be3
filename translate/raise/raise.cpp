#include "translate/raise/raise.hpp"

#include <utility>

#include "translate/raise/recursors.hpp"
#include "translate/raise/termination.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {

core::Program raise(const core::Program& program, std::uint64_t budget) {
  Budget steps("unfolding", budget);
  core::Program terms = with_threads_in_parameters(program, steps);
  for (const RecursiveGroup& group : recursive_groups(terms)) {
    replace_cycles(terms, group, plan_termination(group, steps));
  }
  return simplify(std::move(terms), Audience::Reader);
}

}  // namespace ctc::translate
