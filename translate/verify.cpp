#include "translate/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "kernel/level.hpp"
#include "kernel/progress.hpp"
#include "kernel/rules.hpp"
#include "translate/derive.hpp"

namespace ctc::translate {
namespace {

using namespace kernel;

constexpr std::size_t most_calls_shown = 20;

[[noreturn]] void refuse_loop_of_steps(const Derivation& derivation,
                                       const std::vector<StepId>& loop) {
  std::vector<std::string_view> labels;
  for (const StepId id : loop) labels.emplace_back(derivation[id].label);
  labels.push_back(labels.front());
  refuse(derivation[loop.front()].location,
         fmt::format("this derivation does not progress: the loop {} has no progressing thread",
                     fmt::join(labels, " -> ")),
         {{{}, "a thread progresses where it is the principal N of a `cond`"}});
}

[[noreturn]] void refuse_loop(const Program& program, const Evidence& evidence,
                              const std::vector<StepId>& loop) {
  std::vector<Note> notes;
  std::string subject;
  for (const StepId id : loop) {
    const auto link = evidence.links.find(id);
    if (link == evidence.links.end()) continue;
    const std::string& caller = program.definitions[link->second.caller].name;
    if (notes.empty()) subject = caller;
    notes.push_back(
        {evidence.derivation[id].location,
         fmt::format("`{}` calls `{}`", caller, program.definitions[link->second.callee].name)});
  }
  if (notes.empty()) refuse_loop_of_steps(evidence.derivation, loop);

  const Location start = notes.front().location;
  const std::size_t count = notes.size();
  notes.resize(count == 1 ? 0 : std::min(count, most_calls_shown));
  if (count > most_calls_shown) {
    notes.push_back({{}, fmt::format("and so on, for {} calls in all", count)});
  }
  refuse(start,
         fmt::format("`{}` does not progress: {} can repeat for ever, with no number that keeps "
                     "getting smaller",
                     subject, count == 1 ? "this call" : "this loop of calls"),
         notes);
}

}  // namespace

LevelTable verify(const Program& program, const Standard& standard) {
  const Evidence evidence = derive(program, standard.system);
  check_rules(evidence.derivation, standard.system);
  if (standard.system == System::CT && !standard.allow_partial) {
    Budget budget("progress is undecided: the search", standard.budget);
    if (const auto loop = find_bad_loop(evidence.derivation, budget)) {
      refuse_loop(program, evidence, *loop);
    }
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
  try {
    const unsigned found = verify(program, standard)[program.entry];
    if (level && found > *level) refuse({}, fmt::format("its level is {}, not {}", found, *level));
  } catch (const Error& error) {
    if (error.failure != Failure::Refused) throw;
    throw std::logic_error(fmt::format("the kernel refused a translation: {}", error.what()));
  }
}

}  // namespace ctc::translate
