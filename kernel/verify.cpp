#include "kernel/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "base/refusals.hpp"
#include "kernel/progress/progress.hpp"
#include "kernel/reading.hpp"
#include "kernel/rules.hpp"

namespace ctc::kernel {

using namespace core;

Store<StepId, Levels> check_evidence(const Program& program, const Evidence& evidence,
                                     const Standard& standard, LoopWording wording) {
  check_rules(evidence.derivation, standard.system);
  // The rules take a `use` on trust, so each must have become a link to what it names.
  if (std::ranges::count(evidence.derivation, Rule::Use, &Step::rule) > 0)
    throw std::logic_error("a `use` was left in a derivation");
  check_reading(program, evidence, standard.system);
  if (standard.system == System::CT && !standard.allow_partial) {
    Budget budget("progress is undecided: the search", standard.budget);
    Refusals refusals;
    for (const auto& loop : find_bad_loops(evidence.derivation, budget)) {
      if (!refusals.is_full()) refusals.add(wording(evidence, loop));
    }
    refusals.stop_if_any();
  }
  return levels_of(evidence.derivation);
}

LevelTable verify(const Program& program, const Standard& standard, LoopWording wording) {
  const Evidence evidence = derive(program, standard.system, standard.budget);
  const auto of_steps = check_evidence(program, evidence, standard, wording);
  LevelTable levels;
  for (const StepId root : evidence.roots) levels.add(of_steps[root].in(standard.system));
  return levels;
}

void verify_result(const Program& program, const Standard& standard, const Promise& promise) {
  const LoopWording briefly = [](const Evidence&, const std::vector<StepId>&) {
    return Error(Failure::Refused, {}, "it does not progress");
  };
  try {
    const Type type = program.definitions[program.entry].type;
    if (!have_one_shape(type, promise.type))
      refuse({},
             fmt::format("its type is `{}`, not `{}`", to_string(type), to_string(promise.type)));
    const Evidence evidence = derive(program, standard.system, standard.budget);
    const Levels levels =
        check_evidence(program, evidence, standard, briefly)[evidence.roots[program.entry]];
    const unsigned level = promise.bounds_all_types ? levels.of_types : levels.in(standard.system);
    if (level > promise.level)
      refuse({}, fmt::format("its level is {}, not {}", level, promise.level));
  } catch (const Error& error) {
    if (error.failure != Failure::Refused) throw;
    throw std::logic_error(fmt::format("the kernel refused a translation: {}", error.what()));
  }
}

}  // namespace ctc::kernel
