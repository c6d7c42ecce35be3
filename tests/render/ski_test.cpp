#include <algorithm>

#include "support/catch.hpp"
#include "support/random_t.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a choice between functions stays at level 0 as combinators") {
  const Shell shell;
  shell.write("choice.t",
              "def pick (n : N) : (N -> N) -> N -> N =\n"
              "  match n with | 0 => fun f x => f x | succ p => fun f x => f (f x) + p end\n"
              "def main n x = pick n (if x then succ else fun y => y + 10) x");
  const Checked result = checked(shell.output("ctc show --as ski choice.t"));
  CHECK(result.level == 0);
  CHECK(evaluation_of(result.program, {0, 0}).number() == 10);
  CHECK(evaluation_of(result.program, {4, 7}).number() == 12);
}

TEST_CASE("combinators share the work of a branch that is a function") {
  const Shell shell;
  shell.write("twice.t",
              "def main n = rec (fun x => x) (fun _ f => match n with | 0 => f\n"
              "  | succ p => let c = min (f p) (f p) in fun x => min c x end) n 1\n");
  // Were the branch computed at each call, every round would double the work.
  const Checked result = checked(shell.output("ctc show --as ski twice.t"));
  CHECK(value_within(result.program, {30}, {.steps = 10'000'000}) == "1\n");
}

TEST_CASE("random programs keep their level and values as combinators", "[random]") {
  const Shell shell;
  const std::string failure = counterexample({40, 120}, [&](Choices& choices) {
    std::size_t comparisons = 0;
    const std::string text = random_t_program(choices);
    const Trial trial(text, System::T, small_tuples(choices, 2));
    shell.write("random.t", text);
    const Checked result = checked(shell.output("ctc show --as ski random.t"));
    expect_same("the level", std::to_string(std::max(result.level, trial.source.level)),
                std::to_string(trial.source.level), text);
    for (const Numbers& tuple : trial.tuples) {
      // Arithmetic is now unary, so large numbers are out of reach.
      const auto value = value_within(result.program, tuple, affordable);
      if (!value) continue;
      expect_same("the value", *value, *value_within(trial.source.program, tuple, {}), text);
      ++comparisons;
    }
    return comparisons;
  });
  CHECK(failure == "");
}

}  // namespace
}  // namespace ctc::testing
