// The kernel must refuse evidence that is not its program's, and a result that breaks its promise.
#include "kernel/verify.hpp"

#include <algorithm>

#include "frontend/module.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_loops.hpp"
#include "support/random_t.hpp"
#include "support/trial.hpp"
#include "translate/derivations/closed_derivation.hpp"
#include "translate/explain/bad_loops.hpp"

namespace ctc::testing {
namespace {

void check_against(const Checked& source, const kernel::Evidence& evidence) {
  kernel::check_evidence(source.program, evidence, source.standard, translate::refusal_of_loop);
}

TEST_CASE("the derivation of another program of the same type is refused") {
  const auto [text, other] = GENERATE(table<const char*, const char*>({
      {"def f x y = x - y", "def f x y = y - x"},
      {"def f x y = x + 1 + y", "def f x y = x + 2 + y"},
      {"def f x y = if x then y else 0", "def f x y = if x then 0 else y"},
      {"def f x y = if x == 0 then y else 0", "def f x y = if x != 0 then y else 0"},
      {"def f x y = if x == 1 then y else 0", "def f x y = if x == 0 then y else 0"},
      {"def f x y = rec x (fun p r => p + r) y", "def f x y = rec x (fun p r => r + r) y"},
      {"def f (g : (N -> N -> N) -> N) = g (fun a b => a)",
       "def f (g : (N -> N -> N) -> N) = g (fun a b => b)"},
      {"def f | 0 => 0 | n + 1 => f (n + 1)", "def f | 0 => 0 | n + 1 => f n"},
      {"def f | 0 => 0 | n + 1 => f 0", "def f | 0 => 0 | n + 1 => f n"},
      {"def f n = if n then (n - 2) + 2 else 0", "def f n = if n then n else 0"},
  }));
  INFO(text);
  const Checked wrong = checked(other, System::CT);
  frontend::Sources sources;
  frontend::Module source(sources, sources.add("test", text), System::CT, {});
  const kernel::Evidence evidence = kernel::derive(wrong.program, System::CT);
  CHECK_NOTHROW(check_against(wrong, evidence));
  CHECK_THROWS_WITH(check_against({source.program(), wrong.standard}, evidence),
                    has("does not read back"));
}

TEST_CASE("a use that is left in the evidence is refused") {
  const Checked source = checked("def f x = x + 1");
  kernel::Evidence evidence = kernel::derive(source.program, System::T);
  core::Step& root = evidence.derivation[evidence.roots[source.program.entry]];
  root = {.conclusion = root.conclusion, .rule = core::Rule::Use, .used = source.program.entry};
  CHECK_THROWS_WITH(check_against(source, evidence), has("`use` was left"));
}

/// Changes one step so that its rule may still hold.
void damage(core::Derivation& steps, Choices& choices) {
  std::vector<core::Step*> open;
  for (core::Step& step : steps) {
    if (step.rule == core::Rule::Numeral || step.selection.size() > 1) open.push_back(&step);
  }
  if (open.empty()) return;
  core::Step& step = *open[choices.below(open.size())];
  ++step.numeral;
  if (!step.selection.empty()) std::swap(step.selection.front(), step.selection.back());
}

TEST_CASE("damaged evidence that the kernel accepts still has its program's values", "[random]") {
  std::size_t refused = 0;
  CHECK(counterexample({300, 300}, [&](Choices& choices) -> std::size_t {
          const bool is_t = choices.below(2) == 0;
          const std::string text = is_t ? random_t_program(choices) : random_loops(choices);
          const Trial trial(text, is_t ? System::T : System::CT, small_tuples(choices, 2));
          kernel::Evidence evidence =
              kernel::derive(trial.source.program, trial.source.standard.system);
          damage(evidence.derivation, choices);
          try {
            check_against(trial.source, evidence);
          } catch (const std::exception&) {
            ++refused;
            return 1;
          }
          core::Program damaged = trial.source.program;
          translate::ClosedDerivation closed{evidence.derivation, evidence.roots[damaged.entry]};
          translate::compact(closed);
          damaged.definitions[damaged.entry].derivation =
              std::make_shared<core::Derivation>(closed.steps);
          std::string values;
          for (const Numbers& tuple : trial.tuples)
            values += value_within(damaged, tuple, thousands_of_rounds).value_or("a limit\n");
          expect_same("the damaged derivation", values, trial.values, text);
          return 1;
        }) == "");
  CHECK(refused > 60);
}

TEST_CASE("a result is held to its type and its level") {
  const Checked result =
      checked("def main n = (fun (f : N -> N) => f (f n)) (fun x => rec x (fun _ r => r + 1) n)");
  const core::Type type = result.program.definitions[result.program.entry].type;
  const auto verify = [&](const kernel::Promise& promise) {
    kernel::verify_result(result.program, {}, promise);
  };
  CHECK_NOTHROW(verify({type, 0}));
  CHECK_NOTHROW(verify({type, 1, true}));
  CHECK_THROWS_WITH(verify({type, 0, true}), has("its level is 1, not 0"));
  CHECK_THROWS_WITH(verify({core::Type(), 0}), has("its type is `N -> N`"));
}

}  // namespace
}  // namespace ctc::testing
