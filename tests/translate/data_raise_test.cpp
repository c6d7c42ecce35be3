#include <fmt/format.h>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_data.hpp"
#include "support/trial.hpp"
#include "translate/explain/explanation.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

constexpr const char* trees =
    "data Tree = Leaf | Node Tree N Tree\n"
    "data Rose = Rose N (List Rose)\n"
    "def tree n = rec Leaf (fun k t => Node t k (Node Leaf (2 * k) Leaf)) n\n"
    "def rose n = rec (Rose 1 []) (fun k t => Rose k [t, Rose n []]) n\n";

/// Checks the level and some values of the raised program, whose entry takes a number.
std::string faithfully_raised(const std::string& definitions) {
  const Trial trial(trees + definitions, System::CT, {{0}, {1}, {2}, {4}}, thousands_of_rounds);
  REQUIRE(trial.tuples.size() == 4);
  const core::Program result = translate::raise(trial.source.program, default_budget);
  trial.expect_faithful("raising", {result, trial.source.level + 1}, System::T);
  return frontend::print_source(result);
}

std::string raised_entry(const std::string& definitions) {
  return frontend::print_source(
      translate::raise(checked(trees + definitions, System::CT).program, default_budget));
}

TEST_CASE("structural recursion is raised as a person would write it") {
  const auto [text, expected] = GENERATE(table<const char*, const char*>({
      {"def app : List N -> List N -> List N | [], ys => ys | x :: xs, ys => x :: app xs ys",
       "(xs ys : List N) : List N = rec xs { [] => ys | x :: _ with previous => x :: previous }"},
      {"def m (f : N -> N) : List N -> List N | [] => [] | x :: xs => f x :: m f xs",
       "rec xs { [] => [] | x :: _ with previous => f x :: previous }"},
      {"def m | Leaf => Leaf | Node l x r => Node (m r) x (m l)",
       "rec t { Leaf => Leaf | Node _ x _ with m_l m_r => Node m_r x m_l }"},
      {"def i x | [] => [x] | y :: ys => if x <= y then x :: y :: ys else y :: i x ys",
       "y :: ys with previous => if x <= y then x :: y :: ys else y :: previous"},
      {"def f k xs = if k > 5 then 0 else match xs with | [] => k | x :: r => x + f k r end",
       "| x :: _ with previous => if k > 5 then 0 else x + previous"},
  }));
  const std::string result = raised_entry(text);
  CHECK_THAT(result, has(expected));
  CHECK(checked(result).level == 0);
}

TEST_CASE("a split tuple parameter is raised to one definition") {
  CHECK_THAT(raised_entry("def f : N * N -> N | (0, a) => a | (n + 1, a) => f (n, a + n)"),
             has("-- The measure of f: n.\ndef f : N * N -> N\n  | (n, a) =>") && !has("f_2"));
}

TEST_CASE("raising spares sizes where it can") {
  const auto [text, wanted, unwanted] = GENERATE(table<const char*, const char*, const char*>({
      {"def m | [], ys => ys | xs, [] => xs\n"
       "  | x :: xs, y :: ys => if x <= y then x :: m xs (y :: ys) else y :: m (x :: xs) ys\n"
       "def main n = foldr (fun x r => x + 3 * r) 0 (m (range 0 n) [1, 3])",
       "rec ys {", "rec (size"},
      {"def f | _ :: _ :: xs, _ :: ys => 1 + f xs ys | _, _ => 0\n"
       "def main n = f (range 0 n) [1, 2]",
       "rec ys {", "rec (size"},
      {"def total | Rose x ts => x + forest ts\n"
       "def forest | [] => 0 | t :: ts => total t + 2 * forest ts\n"
       "def main n = total (rose n)",
       "rec ts {", "which"},
      {"def f | 0, _, _ => 0 | n + 1, [], ys => 1 + f n [] ys\n"
       "  | n + 1, x :: xs, ys => x + 2 * f (n + 1) ys xs\n"
       "def main n = f n [1, 2, 3] [n]",
       "rec (n + size xs + size ys + 1)", "rec n {"},
  }));
  CHECK_THAT(faithfully_raised(text), has(wanted) && !has(unwanted));
}

TEST_CASE("raising handles what a group can do with data") {
  const auto [text, sign] = GENERATE(table<const char*, const char*>({
      // Members that end in different types, one of them after a further argument.
      {"def f | Rose x ts => x + sum (g ts 1)\n"
       "def g | [] => fun k => [k] | t :: ts => let c = f t in fun k => c + k :: g ts (k + 1)\n"
       "def main n = f (rose n) + sum (g [rose n] 5)",
       "N * List N"},
      // No measure.
      {"def g (x y z : List N) = match x, y, z with\n"
       "  | _ :: a, _ :: _, k :: c => k + 1 + g a a z + 2 * g c c y | _, _, _ => 0 end\n"
       "def main n = g (range 0 n) [1, 2] (range 1 n)",
       "unfolded into"},
      // Calls from functions that data holds.
      {"def f : Tree -> List (N -> N) | Leaf => [succ]\n"
       "  | Node l x r => (fun y => head succ (f l) (x + y)) :: f r\n"
       "def main n = foldr (fun g y => g (2 * y)) 1 (f (tree n))",
       "with f_l f_r"},
      // A field of a `rec` is not a direct one.
      {"def f xs = rec xs { [] => 1 | x :: rest with r => x + r + f rest }\n"
       "def main n = f (range 0 n)",
       "size xs + 1"},
      // A second match on the parameter has dead arms.
      {"def f t = match t with | Leaf => 1 | Node l _ _ => f l + 2 * match t with\n"
       "  | Leaf => 0 | Node _ x r => x + f r end end  def main n = f (tree n)",
       "rec t {"},
  }));
  CHECK_THAT(faithfully_raised(text), has(sign));
}

TEST_CASE("a long test before the match is written once") {
  std::string test = "4242";
  for (int term = 0; term < 100; ++term) test += " + k";
  const std::string result = faithfully_raised(
      fmt::format("def f k t = if ({}) % 5 == 0 then k else\n"
                  "  match t with | Leaf => 1 | Node l x r => x + f k l + 2 * f k r end\n"
                  "def main n = f n (tree n)",
                  test));
  CHECK(result.find("4242") == result.rfind("4242"));
  CHECK_THAT(result, has("rec t {"));
  CHECK(checked(result).level == 0);
}

TEST_CASE("a raised search visits no more of a tree than the original") {
  const std::string text =
      "def full n = rec Leaf (fun k t => Node t k t) n\n"
      "def left | Leaf => 0 | Node l x _ => x + left l\n"
      "def main n = left (full n)";
  CHECK(evaluation_of(checked(raised_entry(text)).program, {100}, affordable).number() == 4950);
}

TEST_CASE("an explanation measures data by its size") {
  const auto [text, words] = GENERATE(table<const char*, const char*>({
      {"def f | [], _ => 0 | _ :: xs, ys => f ys xs", "size xs + size ys never grows"},
      {"def f | Leaf => 0 | Node l _ r => f l + f r", "the size of argument 1 never grows"},
      {"def f (k : N) : N * Tree -> N | (_, Leaf) => 0 | (a, Node l _ _) => f k (a + 1, l)",
       "the size of component 2 of argument 2 never grows"},
  }));
  const auto lines =
      translate::explain(checked(trees + std::string(text), System::CT).program, default_budget);
  REQUIRE(lines.size() > 1);
  CHECK_THAT(lines[1].text, has(words));
}

TEST_CASE("a refusal on progress speaks of data") {
  const auto [text, words] = GENERATE(table<const char*, const char*>({
      {"def f | [] => 0 | x :: xs => f (0 :: xs)", "only if it rebuilds a value that was matched"},
      {"def f | [] => 0 | x :: xs => f (x :: xs)", "`xs` comes back no smaller"},
      {"def f | [] => 0 | x :: xs => f (reverse xs)", "such as a `size`, as fuel"},
      {"def f (p : N * N) : N = f (snd p, fst p)", "take the tuple apart with `match`"},
      {"def f : N * N -> N | (0, _) => 0 | (_, _) => f (1, 2)",
       "component 2 of argument 1 starts a new thread"},
      {"data T = A | B | C T\n"
       "derivation d { a : T => N by case (z, z, c)  z : => N by zero\n"
       "  c : T => N by cut (k, w)  k : T => T by con C  w : T, T => N by wk 1 (a) }",
       "to each field that is no function"},
  }));
  CHECK_THAT(refusal_of(text, System::CT), has(words));
}

TEST_CASE("raising keeps the values of random programs with data", "[random]") {
  CHECK(counterexample({200, 500}, [](Choices& choices) {
          const Trial trial(random_data_program(choices, {.system = System::CT}), System::CT,
                            {{0, 0}, {1, 1}, {2, 3}, {4, 3}});
          const auto& [program, standard, level] = trial.source;
          trial.expect_faithful("raising", {translate::raise(program, standard.budget), level + 1},
                                System::T);
          return trial.tuples.size();
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
