#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_data.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::testing {
namespace {

std::string printed_with_data(const std::string& text) {
  return frontend::print_source(
      translate::as_terms(checked(text, System::CT).program, translate::Audience::Reader));
}

TEST_CASE("tidy source with data prints as itself") {
  const std::string text = GENERATE(
      "def main (x : N) (r : List N) : List (N * List N) = [(x, []), (x + 1, x :: x * 2 :: r)]\n",
      "data Tree a = Leaf | Node (Tree a) a (Tree a)\n\n"
      "def main (t : Tree N) : Tree N = rec t { Leaf => Leaf | Node _ x _ with l r => Node r x l "
      "}\n",
      "data Rose a = Rose (a -> N) (List (Rose a * N))\n\n"
      "def main (t : Rose (List N)) : N = 1 + match t with | Rose f _ => f [size t] end\n",
      "def main (ps : List (N * N)) : N * N =\n"
      "  rec ps { [] => (0, 0) | (x, y) :: _ with (a, b) => (x + a, y + b) }\n",
      "def main (f : N -> N * N) : N = let (a, b) = f 0 in a + b\n",
      "def main (f : N -> N * N) (n : N) : N = let (a, b) = f 0 in if n then a * a else b * b + "
      "1\n",
      "def two : List N -> List (N * N)\n"
      "  | [] => []\n"
      "  | [x] => [(x, x)]\n"
      "  | x :: y :: rest => (x, y) :: two (y :: rest)\n",
      "data C = Red | Green | Blue | Mix C C\n\n"
      "def same : C -> C -> N\n"
      "  | Red, Red => 1\n"
      "  | Mix a b, Mix c d => same a c && same b d\n"
      "  | _, _ => 0\n",
      "data C = Red | Green | Blue | Mix C C\n\n"
      "def f : C -> C\n"
      "  | Mix Red c => f c\n"
      "  | Mix _ _ => Red\n"
      "  | c => Mix c c\n");
  CHECK(printed_with_data(text) == text);
}

TEST_CASE("a projection is printed as the prelude's, unless that is hidden") {
  const std::string main = "def main (f : N -> N * N) = 1 + let (a, _) = f 0 in a\n";
  CHECK_THAT(printed_with_data(main), has("1 + fst (f 0)"));
  CHECK_THAT(
      printed_with_data("def fst n = n def g (f : N -> N * N) = fst (let (a, _) = f 0 in a)"),
      has("fst (let (a, _) = f 0 in a)"));
}

TEST_CASE("a type that inference would lose is printed") {
  const std::string text = GENERATE(
      "def main : N = let e : List (N -> N) = [] in size e\n",
      "def main : N = let e = [] in size e\n", "def main : N = size ([[]] : List (List (N * N)))\n",
      "data Tag a = Tag N\n\ndef main (n : N) : N = size (Tag n : Tag (List N))\n",
      "def main (n : N) : N = size (rec n { 0 => [] | succ _ with r => r } : List (N * N))\n",
      "data Or a b = L a | R b\n\n"
      "def main : Or N (N * N) -> N\n"
      "  | L x => x + size (L x : Or N (N * N))\n"
      "  | R p => size p + size (R p)\n");
  CHECK(frontend::print_source(checked(text).program) == text);
}

TEST_CASE("names are changed only where they would clash") {
  const Shell shell;
  shell.write("a.t",
              "data T = A | B N\n"
              "data List = Nil | Cons N List\n"
              "def first (n : N) : N = size (B n) + size (Cons n Nil)");
  shell.write("b.t",
              "import \"a.t\"\n"
              "data T = B T | C\n"
              "def size (A : T) : N = rec A { C => first 2 | B _ with r => r + sum [1] }\n"
              "def main (t : T) : T * N = (t, size t)");
  const std::string text = shell.output("ctc lower b.t");
  CHECK_THAT(text, has("data T = B T | C\n") && has("data T_2 = A | B_2 N\n") &&
                       has("data List_2 = Nil | Cons N List_2\n") && has("def size_2"));
  shell.write("c.ct", text);
  CHECK(shell.output("ctc run --interpret c.ct 'B C'") == "(B C, 8)\n");
}

TEST_CASE("a constant is not printed in the place of a thread") {
  const std::string text =
      "def f (xs ys : List N) (n : N) : N = match xs, ys with\n"
      "  | [], [] => match n with | 0 => 1 | m + 1 => f ys xs m end\n"
      "  | [], _ :: rest => f rest xs n\n"
      "  | _ :: rest, _ => f rest ys n end\n"
      "def main n = f [n] [1, 2] n";
  const std::string result = printed_with_data(text);
  CHECK_THAT(result, has("f ys xs m"));
  CHECK(value_of(result, {3}, System::CT) == "1");
}

TEST_CASE("a derivation is printed with its data") {
  const System system = GENERATE(System::T, System::CT);
  const std::string text = derivation_of(
      checked("data Tree = Leaf | Node Tree N Tree\n"
              "def f (k : N) (t : Tree) (j : N) : List N =\n"
              "  rec t { Leaf => [k] | Node _ x _ with l r => size l + j :: x :: r }\n"
              "def main n = size (n, f 7 (Node (Node Leaf 1 Leaf) n Leaf) 100)",
              system)
          .program,
      system);
  CHECK_THAT(text, has("data Tree = Leaf | Node Tree N Tree\n") && has("by con Node") &&
                       has("by con ::") && has("by con []") && has("by con *") && has("by size"));
  CHECK((text.find("by rec") != std::string::npos) == (system == System::T));
  CHECK(value_of(text, {5}, system) == "243");
}

TEST_CASE("random programs with data read back with their levels and values", "[random]") {
  CHECK(counterexample({150, 400}, [](Choices& choices) {
          const System system = choices.among({System::T, System::CT});
          const Trial trial(random_data_program(choices, {.system = system}), system,
                            {{0, 0}, {1, 2}, {3, 1}});
          const auto& [program, standard, level] = trial.source;
          trial.expect_faithful("printing", {program, level}, system);
          trial.expect_faithful("printing what is simplified",
                                {translate::as_terms(program, translate::Audience::Reader), level},
                                system);
          return 2 * trial.tuples.size();
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
