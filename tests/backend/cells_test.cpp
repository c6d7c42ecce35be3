// Lending, reusing and unboxing cells: that each happens, and that values and costs are kept.
#include <fmt/format.h>

#include <algorithm>

#include "backend/ir/ir_checks.hpp"
#include "support/catch.hpp"
#include "support/random_t.hpp"
#include "support/random_updates.hpp"
#include "support/scheduled.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

using backend::ir::Opcode;

constexpr const char* search_trees = R"(
data Tree = Leaf | Node Tree N Tree
def insert (x : N) : Tree -> Tree | Leaf => Node Leaf x Leaf
  | Node l y r => if x < y then Node (insert x l) y r else Node l y (insert x r)
def height : Tree -> N | Leaf => 0 | Node l _ r => max (height l) (height r) + 1
)";

std::size_t new_cells_in(const backend::ir::Function& function) {
  return count_in(function, [](const backend::ir::Instruction& instruction) {
    return instruction.makes_cell() && !instruction.spare;
  });
}

std::size_t counting_in(const backend::ir::Function& function) {
  return count_in(function, Opcode::Retain) + count_in(function, Opcode::Take);
}

TEST_CASE("native code agrees with the evaluator on random updates of trees", "[random]") {
  CHECK(counterexample({50, 500}, [](Choices& choices) {
          const std::string text = random_updates(choices);
          const mpz_class edge(random_numeral(choices));
          const Trial trial(text, System::CT, {{1, 3}, {2, edge}, {4, 5}, {7, edge + 1}, {12, 4}},
                            thousands_of_rounds);
          const core::Program lowered =
              translate::lower_for_compilation(trial.source.program, trial.source.standard);
          const std::string pass =
              choices.among({"builders", "unboxing", "borrowing", "specialise"});
          const core::Program other =
              pass == "specialise"
                  ? translate::with_closures(trial.source.program, trial.source.standard)
                  : lowered;
          return trial.compare_native("-O0", lowered, 0, {.verify = true, .stress = true}) +
                 trial.compare_native("without " + pass, other, 0,
                                      {.disabled = {pass}, .verify = true, .stress = true}) +
                 trial.compare_native("-O2", lowered, 2, {});
        }) == "");
}

TEST_CASE("the references of random updates of trees are sound", "[random]") {
  CHECK(counterexample({400, 400}, [](Choices& choices) -> std::size_t {
          static_cast<void>(scheduled(random_updates(choices)));
          return 1;
        }) == "");
}

TEST_CASE("an update allocates only what it adds") {
  const auto unit = scheduled(std::string(search_trees) + "def main t x = insert x t");
  CHECK(new_cells_in(function_named(unit.general, "insert")) == 1);
}

TEST_CASE("a helper that rebuilds is given its caller's spare cells") {
  const auto unit = scheduled(R"(
data Tree = Leaf | Node Tree N Tree
def turn : Tree -> N -> Tree -> Tree
  | Node (Node a x b) y c, z, d => Node (Node a x b) y (Node c z d)
  | a, x, Node b y (Node c z d) => Node (Node a x b) y (Node c z d)
  | a, x, b => Node a x b
def insert (x : N) : Tree -> Tree | Leaf => Node Leaf x Leaf
  | Node l y r => if x < y then turn (insert x l) y r else turn l y (insert x r))");
  CHECK(new_cells_in(function_named(unit.general, "insert")) == 1);
}

TEST_CASE("a value that is rebuilt from its fields is not made again") {
  const auto unit = scheduled(
      "def skip : List N -> List N | 0 :: xs => skip xs | x :: y :: ys => x :: y :: ys | _ => []");
  CHECK(count_in(function_named(unit.general, "skip"), &backend::ir::Instruction::makes_cell) == 0);
}

TEST_CASE("data that the caller keeps is read with no counting") {
  const std::string main = "def main t = (height t, t)";
  const auto unit = scheduled(search_trees + main);
  const backend::ir::Function& reader = function_named(unit.general, "height");
  CHECK(reader.borrows(0));
  CHECK(counting_in(reader) == 0);
  CHECK(counting_in(
            function_named(scheduled(search_trees + main, {"borrowing"}).general, "height")) > 0);
}

TEST_CASE("a reference that is given to a borrower or freed under it is found") {
  using namespace backend::ir;
  Module module = scheduled(search_trees + std::string("def main t = (height t, t)")).general;
  Instruction& call = module.functions[module.entry].body.instructions.front();
  REQUIRE(call.opcode == Opcode::Call);
  call.operands.front().is_last_use = true;
  CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("to a borrower"));
}

TEST_CASE("tuples and records go in and out of loops with no cells") {
  const auto unit = scheduled(R"(
data State = State N (List N)
def split : List N -> N * N | [] => (0, 0) | x :: xs => let (a, b) = split xs in (b + x, a)
def step x s = match s with | State n xs => if x % 2 then State (n + x) xs else State n (tail xs) end
def main xs = match foldl (fun s x => step x s) (State (fst (split xs)) xs) xs with
  | State n rest => n + length rest end)");
  for (const backend::ir::Function& function : unit.general.functions)
    CHECK(count_in(function, &backend::ir::Instruction::makes_cell) == 0);
}

TEST_CASE("a tuple that a loop stores stays one cell") {
  const auto unit = scheduled(
      "def copies (p : N * N) : N -> List (N * N) | 0 => [] | n + 1 =>\n"
      "  if n == fst p then copies p n else p :: copies p n\n"
      "def main n = copies (n, n) n");
  CHECK(new_cells_in(function_named(unit.general, "copies_upward")) == 1);
}

TEST_CASE("tail calls that give tuples or borrow are still jumps") {
  const std::string width = GENERATE("a, a", "a, a, a", "a, a, a, a, a");
  const Shell shell;
  shell.write("f.ct", fmt::format("def one (xs : List N) a | 0 => ({0}) | n + 1 =>\n"
                                  "  if n % 5 then other xs (a + head 0 xs) n else other [n] a n\n"
                                  "def other (xs : List N) a | 0 => ({0}) | n + 1 =>\n"
                                  "  if n % 7 then one xs a n else other (1 :: tail xs) a n\n"
                                  "def main n = let xs = [n % 3] in size (one xs 0 n) + sum xs",
                                  width));
  const std::string expected = shell.output("ctc run f.ct --interpret 300000");
  for (const char* level : {"-O0", "-O2"})
    CHECK(shell.output(fmt::format("ctc run f.ct {} --stack 256K --memory 1M 300000", level)) ==
          expected);
}

TEST_CASE("a thunk may give what it borrows from a capture that it is the last to hold") {
  const std::string field = GENERATE("snd p", "let (_, xs) = p in tail xs", "p2");
  const Trial trial(
      "def later (p : N * List N) (p2 : List N) : N -> N -> N\n"
      "  | 0 => let ys = " +
          field +
          " in fun k => if k then sum ys + k else 0\n"
          "  | n + 1 => later p p2 n\n"
          "def main n = let p = (n, range 0 n) in let p2 = range 1 n in\n"
          "  let fs = if n then [later p p2 n, later p p2 (n + 1)] else [] in\n"
          "  match (fs, if n then size p + size p2 else 0) with | (gs, s) => sum (map (fun g => g "
          "s) gs) end",
      System::CT, {{0}, {5}});
  const core::Program lowered =
      translate::with_closures(trial.source.program, trial.source.standard);
  CHECK(trial.compare_native("closures", lowered, 0,
                             {.disabled = {"speculation"}, .verify = true, .stress = true}) == 2);
}

TEST_CASE("a thunk may give the value of a thunk that it captures") {
  const Trial trial(R"(
data D = R N
def f (n : N) (a : D) (b : N) (c : D) : N = match n with
  | 0 => 0
  | m + 1 => size a && (let x = f m (match c with | R _ => c end) 0 a in if f m a x a % 2 then n else x)
  end
def main n a c = f n (R a) a (R c))",
                    System::CT, {{4, 1, 1}, {5, 0, 2}});
  CHECK(trial.compare_native(
            "-O0", translate::lower_for_compilation(trial.source.program, trial.source.standard), 0,
            {.verify = true, .stress = true}) == 2);
}

TEST_CASE("a hole may be of another type than the result") {
  const Trial trial(
      "data D = A | C (D * N)\n"
      "def f : List N -> D | [] => A | x :: r => C (if x % 4 == 3 then (A, 5) else (f r, x))\n"
      "def main n = size (f (range 0 n))",
      System::CT, {{0}, {3}, {6}});
  CHECK(trial.compare_passes(
            translate::lower_for_compilation(trial.source.program, trial.source.standard)) > 0);
  CHECK(trial.compare_native() > 0);
}

TEST_CASE("a loan keeps nothing alive") {
  const Shell shell;
  shell.write(
      "f.ct",
      "def down : N -> List N -> N | 0, xs => sum xs\n"
      "  | n + 1, xs => let s = sum xs % 7 in if s < 7 then s * 2 - down n (map succ xs) else 0\n"
      "def main n = down n (range 0 n)");
  CHECK(shell.output("ctc run f.ct --memory 1M 600") ==
        shell.output("ctc run f.ct --interpret 600"));
}

TEST_CASE("the memory of one size of cell is used again for another") {
  const Shell shell;
  shell.write("f.ct",
              "data A = A0 | A N N A  data B = B0 | B N N N B\n"
              "def main n = let x = size (rec A0 (fun k r => A k k r) n) in\n"
              "  if x then size (rec B0 (fun _ r => B 0 0 0 r) n) + length (range 0 n) else 0");
  CHECK(shell.output("ctc run f.ct --memory 48M 1000000") == "2000001\n");
}

}  // namespace
}  // namespace ctc::testing
