#include "backend/loops/last_rounds.hpp"

#include <algorithm>
#include <string>

#include "backend/analysis/demand.hpp"
#include "backend/analysis/speculation.hpp"
#include "backend/loops/counted_recursion.hpp"
#include "core/need.hpp"

namespace ctc::backend {
namespace {

using namespace core;

// Each round that is set apart is a copy of the step.
constexpr unsigned most_rounds = 4;
constexpr std::size_t largest_step = 200;

/// Makes the definition choose among copies of itself for each counter below `rounds`, and a loop
/// for the rest, which it returns. The copies reuse its variables, whose scopes are apart.
DefinitionId split(Program& program, const CountedRecursion& loop, unsigned rounds) {
  const Definition original = program.definitions[loop.id];
  const Match& match = loop.match;
  const auto copy = [&](const std::string& suffix) {
    return define_after(program, original, suffix, original.parameters,
                        program.type_of(original.body));
  };
  const auto step_calling = [&](const auto& next) {
    return program.add(Let{match.predecessor,
                           program.operation(Primitive::Predecessor, {match.scrutinee}),
                           replace_calls(program, match.if_successor, loop.id, next)});
  };
  const auto choice = [&](TermId number, unsigned value, TermId if_at_most, TermId otherwise) {
    return program.add(
        Match{program.operation(Primitive::LessEqual, {number, program.numeral(value)}), otherwise,
              program.fresh(Type()), if_at_most});
  };

  std::vector<DefinitionId> last{copy("_at_0")};
  program.definitions[last.back()].body = match.if_zero;
  while (last.size() < rounds) {
    const TermId body = step_calling([&](std::vector<TermId> arguments) {
      return program.call(last.back(), std::move(arguments));
    });
    last.push_back(copy("_at_" + std::to_string(last.size())));
    program.definitions[last.back()].body = body;
  }
  const DefinitionId early = copy("_early");
  const TermId step = step_calling(
      [&](std::vector<TermId> arguments) { return program.call(early, std::move(arguments)); });
  const std::vector<TermId> parameters = program.locals(original.parameters);
  program.definitions[early].body =
      choice(match.scrutinee, rounds - 1, program.call(last.back(), parameters), step);

  TermId body = program.call(early, parameters);
  for (unsigned counter = rounds - 1; counter-- > 0;) {
    body = choice(match.scrutinee, counter, program.call(last[counter], parameters), body);
  }
  program.definitions[loop.id].body = body;
  return early;
}

/// How many arguments of the loop's own calls are computed lazily, given which are needed. One that
/// is cheap, and that each round looks at, cannot pile up and is not counted.
std::size_t lazy_accumulators(const Program& program, const Speculator& speculator,
                              const CountedRecursion& loop, const std::vector<bool>& needed) {
  const std::vector<VariableId>& parameters = program.definitions[loop.id].parameters;
  std::size_t count = 0;
  for (const CallShape& call : loop.calls) {
    for (std::size_t index = 0; index < needed.size(); ++index) {
      const auto is_argument = [&](VariableId parameter) {
        return is_variable(program, call.direct[index], parameter);
      };
      const bool is_at_hand = program.as<Numeral>(call.direct[index]) != nullptr ||
                              std::ranges::any_of(parameters, is_argument);
      if (needed[index] || is_at_hand) continue;
      if (!speculator.of(call.direct[index]) ||
          !surely_needs(program, loop.match.if_successor, {&parameters[index], 1}))
        ++count;
    }
  }
  return count;
}

}  // namespace

Program split_last_rounds(Program program) {
  struct Candidate {
    CountedRecursion loop;
    std::size_t lazy = 0;
    unsigned rounds = 0;
  };
  std::vector<Candidate> candidates;
  const Demand before(program);
  const Speculator speculator(program, before.arities());
  for (const CountedRecursion& loop : counted_recursions(program)) {
    const std::size_t lazy = lazy_accumulators(program, speculator, loop, before.of(loop.id));
    if (lazy > 0 && subterms_of(program, loop.match.if_successor).size() <= largest_step)
      candidates.push_back({loop, lazy});
  }
  for (unsigned rounds = 2; rounds <= most_rounds && !candidates.empty(); ++rounds) {
    Program trial = program;
    std::vector<DefinitionId> loops;
    for (const Candidate& candidate : candidates)
      loops.push_back(split(trial, candidate.loop, rounds));
    const Demand after(trial);
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      Candidate& candidate = candidates[index];
      const std::size_t lazy =
          lazy_accumulators(program, speculator, candidate.loop, after.of(loops[index]));
      if (lazy < candidate.lazy) candidate = {candidate.loop, lazy, rounds};
    }
  }
  for (const Candidate& candidate : candidates) {
    if (candidate.rounds > 0) split(program, candidate.loop, candidate.rounds);
  }
  return program;
}

}  // namespace ctc::backend
