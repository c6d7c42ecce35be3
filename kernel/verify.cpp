#include "kernel/verify.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "base/refusals.hpp"
#include "kernel/level.hpp"
#include "kernel/progress/progress.hpp"
#include "kernel/rules.hpp"

namespace ctc::kernel {

using namespace core;

LevelTable verify(const Program& program, const Standard& standard, LoopWording wording) {
  const Evidence evidence = derive(program, standard.system, standard.budget);
  check_rules(evidence.derivation, standard.system);
  if (standard.system == System::CT && !standard.allow_partial) {
    Budget budget("progress is undecided: the search", standard.budget);
    Refusals refusals;
    for (const auto& loop : find_bad_loops(evidence.derivation, budget)) {
      if (!refusals.is_full()) refusals.add(wording(evidence, loop));
    }
    refusals.stop_if_any();
  }
  const auto of_steps = levels_of(evidence.derivation);
  LevelTable levels;
  for (const DefinitionId id : program.definitions.ids()) {
    const StepId root = evidence.roots[id];
    if (evidence.derivation[root].conclusion.type() != program.definitions[id].type) {
      throw std::logic_error("a root sequent is not of its definition's type");
    }
    levels.add(of_steps[root].in(standard.system));
  }
  return levels;
}

void verify_result(const Program& program, const Standard& standard,
                   std::optional<unsigned> level) {
  const LoopWording briefly = [](const Evidence&, std::vector<StepId>) {
    return Error(Failure::Refused, {}, "it does not progress");
  };
  try {
    const unsigned found = verify(program, standard, briefly)[program.entry];
    if (level && found > *level) refuse({}, fmt::format("its level is {}, not {}", found, *level));
  } catch (const Error& error) {
    if (error.failure != Failure::Refused) throw;
    throw std::logic_error(fmt::format("the kernel refused a translation: {}", error.what()));
  }
}

}  // namespace ctc::kernel
