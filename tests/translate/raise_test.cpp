#include "translate/raise/raise.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_ct.hpp"
#include "support/random_t.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::testing {
namespace {

std::string raised(const std::string& text) {
  return frontend::print_source(
      translate::raise(checked(text, System::CT).program, default_budget));
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST_CASE("raised Ackermann is two nested recursors") {
  CHECK(raised(source_file("samples/ackermann.ct")) == R"(-- The measure of ack: x, then y.
def ack (x : N) : N -> N =
  rec x {
    0 => succ
    | succ x with ack' => fun y => rec y { 0 => ack' 1 | succ y with previous => ack' previous }
  }
)");
}

TEST_CASE("primitive recursion with fixed parameters comes back in T_0") {
  const std::string text = GENERATE("def plus x | 0 => x | y + 1 => succ (plus x y)",
                                    "def f n k = if n == 0 then k else n * f (n - 1) k",
                                    "def f (g : N -> N) | 0 => 1 | n + 1 => g (f g n)",
                                    "def f k n = let c = k * k in if c > 9 then 0 else match n "
                                    "with | 0 => c | p + 1 => f k p + n end",
                                    "def f | 0, _ => 0 | k, 0 => k | k, n + 1 => f k n + f k n",
                                    "derivation f { a : N => N by cond (b, c)  b : => N by zero  c "
                                    ": N => N by cut (a, d)  d : N, N => N by use add }");
  INFO(text << "\n" << raised(text));
  CHECK(checked(raised(text)).level == 0);
}

TEST_CASE("a body is written once however often its graph is unfolded") {
  const std::string text =
      raised("def f | x + 1, y + 1, z + 1 => 4242 + f x x (z + 1) + f z z (y + 1) | _, _, _ => 0");
  CHECK_THAT(text, has("unfolded into"));
  CHECK(occurrences(text, "4242") == 1);
}

TEST_CASE("raising handles what a definition can do with a thread") {
  const auto [text, arguments] = GENERATE(table<const char*, Numbers>({
      {"def f n = rec n { 0 => 1 | succ k with r => r + f k }", {6}},
      {"def f k = let c = k * k in fun n => match n with | 0 => c | p + 1 => f (k + 1) p end",
       {2, 3}},
      {"def f | 0 => succ | n + 1 => fun y => g n y y  def g n a b = f n (a + b)", {3, 1, 2}},
      {"def f | 0 => succ | n + 1 => let c = g n in fun y => c + y  def g n = f n 1 + f n 2", {4}},
      {"def f | 3, y + 1 => 1 + f 3 y | x + 4, _ => 2 * f x 5 | x, _ => x", {11, 0}},
      {"def f | 0, y => match y with | 0 => 1 | q + 1 => 2 * f 0 q end | x + 1, y => f x (y + 2)",
       {2, 1}},
      {"def f n = match n with | 0 => match n with | 0 => 5 | p + 1 => f p end | p + 1 => 1 + f p "
       "end",
       {3}},
      {"def app (g : a -> a) (x : a) | 0 => x | n + 1 => g (app g x n)\n"
       "def main n = app (fun h y => h (h y)) succ n (app succ 0 n)",
       {3}},
  }));
  INFO(text << "\n" << raised(text));
  CHECK(value_of(raised(text), arguments) == value_of(text, arguments, System::CT));
  CHECK(checked(raised(text)).level <= checked(text, System::CT).level + 1);
}

TEST_CASE("the steps of a raised program grow as the original's do") {
  const auto [text, others] = GENERATE(table<std::string, Numbers>({
      {source_file("samples/swap.ct"), {1000}},
      {source_file("tests/cases/minimum.ct"), {mpz_class("1000000000000000000000")}},
      {source_file("tests/cases/mutual.ct"), {}},
      {"def f | 0 => succ | n + 1 => let g = f n in let c = (g 0 + g 1) % 9 in fun x => c + x",
       {0}},
      {"def f | 0 => succ | n + 1 => let c = g n in fun y => c + y  def g n = let h = f n in (h 1 "
       "+ h 2) % 9",
       {}},
  }));
  INFO(text);
  const Checked original = checked(text, System::CT);
  const Checked result = checked(raised(text));
  for (const int size : {10, 1000}) {
    Numbers arguments = others;
    arguments.insert(arguments.begin(), size);
    const auto expected = evaluation_of(original.program, arguments);
    CHECK(evaluation_of(result.program, arguments, {.steps = 6 * expected.steps}).number() ==
          expected.number());
  }
}

TEST_CASE("raising and lowering again keep the values of random CT programs", "[random]") {
  int programs = 0;
  int unfolded = 0;
  const std::string failure = counterexample({400, 6000}, [&](Choices& choices) {
    const std::string text = random_ct_program(choices);
    const Trial trial(text, System::CT, small_tuples(choices, random_ct_arity));
    const auto& [program, standard, level] = trial.source;
    const core::Program result = translate::raise(program, standard.budget);
    const Checked again = trial.expect_faithful("raising", {result, level + 1}, System::T);
    trial.expect_faithful("lowering again", translate::lower(again.program, level, standard.budget),
                          System::CT);
    ++programs;
    unfolded += frontend::print_source(result).find("unfolded into") != std::string::npos ? 1 : 0;
    return 2 * trial.tuples.size();
  });
  CHECK(failure == "");
  INFO(unfolded << " of " << programs << " unfolded");
  CHECK(unfolded * 10 >= programs);
}

TEST_CASE("lowering and raising again keep the values of random T programs", "[random]") {
  CHECK(counterexample({300, 1200}, [](Choices& choices) {
          const std::string text = random_t_program(choices);
          const Trial trial(text, System::T, edge_tuples(choices, 2));
          const auto lowered = translate::lower(trial.source.program, std::nullopt, default_budget);
          const core::Program result = translate::raise(
              checked(frontend::print_source(lowered.program), System::CT).program, default_budget);
          trial.expect_faithful("the round trip", {result, lowered.level + 1}, System::T);
          return trial.tuples.size();
        }) == "");
}

TEST_CASE("the unfolding has a budget") {
  const Checked source = checked(source_file("tests/cases/copied_threads.ct"), System::CT);
  CHECK_THROWS_WITH(translate::raise(source.program, 50), has("unfolding") && has("--budget"));
}

}  // namespace
}  // namespace ctc::testing
