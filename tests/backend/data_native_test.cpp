// Data in native code: its values, its costs, and the memory that it takes and gives back.
#include <fmt/format.h>

#include <algorithm>

#include "backend/ir/ir_checks.hpp"
#include "backend/ir/ir_printer.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

core::Program lowered_with_data(const std::string& text) {
  const Checked source = checked(text, System::CT);
  return translate::lower_for_compilation(source.program, source.standard);
}

/// Compares values, work and memory with the evaluator's, and looks for leaks.
void check_as_evaluated(const std::string& text, const std::vector<Numbers>& tuples) {
  const Trial trial(text, System::CT, tuples, thousands_of_rounds);
  REQUIRE(trial.tuples.size() == tuples.size());
  CHECK(trial.compare_passes(lowered_with_data(text)) > 0);
  CHECK(trial.compare_native() > 0);
}

/// The value, if it can be had in a little stack and in `bytes` of heap.
std::string value_in_little_room(const std::string& text, const std::string& argument,
                                 const std::string& bytes) {
  const Shell shell;
  shell.write("f.ct", text);
  return shell.output(fmt::format("ctc run f.ct -O0 --stack 256K --memory {} {}", bytes, argument));
}

/// `pattern` for each number below `count`.
std::string for_each_below(int count, const std::string& pattern) {
  std::string text;
  for (int index = 0; index < count; ++index) text += fmt::format(fmt::runtime(pattern), index);
  return text;
}

TEST_CASE("numbers overflow inside data") {
  const mpz_class edge = mpz_class(1) << 63U;
  check_as_evaluated(
      "def main n = let xs = map (fun x => (x + n, [x * n])) (range 0 5) in\n"
      "  size xs + sum (map fst xs) + size (replicate 3 (n, succ))",
      {{0}, {edge / 8}, {edge - 2}, {edge * edge}});
}

TEST_CASE("data may hold functions and be captured or delayed") {
  check_as_evaluated(
      "data Op = Skip | Do (N -> List N -> N) (List N) | Both Op Op\n"
      "def make : N -> Op | 0 => Skip | n + 1 => let xs = range 0 n in\n"
      "  Both (Do (fun a ys => if a % 3 then a + sum xs else size ys + a) [n]) (make n)\n"
      "def perform : Op -> N -> N | Skip, a => a | Do f ys, a => f a (reverse ys)\n"
      "  | Both p q, a => perform q (perform p a)\n"
      "def main n = let op = make n in perform op (perform op (size op))",
      {{0}, {1}, {25}});
}

TEST_CASE("a cell may be shared while it is taken apart") {
  check_as_evaluated(
      "data Tree = Leaf | Node Tree N Tree\n"
      "def insert (x : N) : Tree -> Tree | Leaf => Node Leaf x Leaf\n"
      "  | Node l y r => if x < y then Node (insert x l) y r else Node l y (insert x r)\n"
      "def flat : Tree -> List N | Leaf => [] | Node l x r => flat l ++ x :: flat r\n"
      "def hash xs = foldl (fun a x => (a * 31 + x) % 1000003) 0 xs\n"
      "def main n = let t = foldr (fun x => insert (x * x % 17 * 2 ^ 62)) Leaf (range 0 n) in\n"
      "  hash (flat (insert 5 t)) + hash (flat t) + size t",
      {{0}, {1}, {40}});
}

TEST_CASE("a type may have many constructors and a constructor many fields") {
  check_as_evaluated("data Many = Last" + for_each_below(100, " | A{0} | B{0} N") + "\n" +
                         "def make (n : N) : Many = nth Last n [" +
                         for_each_below(100, "A{0}, B{0} n, ") +
                         "Last]\ndef code : Many -> N | Last => 7" +
                         for_each_below(100, " | A{0} => {0} | B{0} x => x * {0}") +
                         "\ndef main n = code (make n) + size (make n)",
                     {{0}, {1}, {198}, {199}, {200}});
  // So many fields outlive so many branches that they are kept in a frame.
  check_as_evaluated("data Wide = Stop | Wide" + for_each_below(60, " (List N)") + " Wide\n" +
                         "def make : N -> Wide | 0 => Stop | n + 1 => Wide" +
                         for_each_below(60, " [n + {0}]") +
                         " (make n)\ndef pick (k : N) : Wide -> N | Stop => 0 | Wide" +
                         for_each_below(60, " x{0}") + " rest => pick (k + 1) rest + (" +
                         for_each_below(60, "if k == {0} then sum x{0} else ") + "1)\n" +
                         "def main n = pick 0 (make n)",
                     {{0}, {3}, {64}});

  const Shell shell;
  shell.write("wide.t", "data W = W" + for_each_below(1024, " N") + "\ndef main (w : W) = w");
  const Outcome outcome = shell.run("ctc compile wide.t");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, has("`W` is too wide to run"));
}

TEST_CASE("data that is not needed is not made") {
  check_as_evaluated(
      "def slow : N -> List N | 0 => [] | n + 1 => slow n ++ n :: slow n\n"
      "def choose : N -> List N -> N * N -> N | 0, _, _ => 1 | 1, xs, _ => sum xs\n"
      "  | n + 2, xs, p => choose n (size xs :: xs) (fst p * fst p, 0)\n"
      "def main n = choose (2 * n) (slow 100) (3, 3)",
      {{0}, {500}});
  // The number in the cell is too long to be squared at a venture.
  check_as_evaluated(
      "def go : N -> N * N -> N | 0, _ => 0 | n + 1, p => if n == 9999 then snd p else\n"
      "  go n (match p with | (a, b) => (a * a, b) end)\n"
      "def main n = go n (3, 3)",
      {{500}});
}

TEST_CASE("a constant of a data type is computed once") {
  std::string text = "def c0 = range 0 4\n";
  for (int index = 1; index <= 100; ++index)
    text += fmt::format("def c{0} = zip_with max c{1} c{1}\n", index, index - 1);
  check_as_evaluated(text + "def main n = nth 0 n c100", {{1}, {3}});
}

TEST_CASE("strict loops over data have no thunks and attempt their loops over numbers") {
  const backend::ir::Unit unit = backend::to_ir(lowered_with_data(
      "def mix (a : N) : N -> N | 0 => a | n + 1 => mix (a * a % 1009 + n) n\n"
      "def main xs = foldl (fun (a, b) x => (b, a + mix x x)) (0, 1) (reverse xs)"));
  CHECK(std::ranges::none_of(unit.general.functions, [](const backend::ir::Function& function) {
    return function.kind != backend::ir::Function::Kind::Definition;
  }));
  REQUIRE(unit.words);
  CHECK_THAT(backend::to_string(*unit.words), has("mix#") && !has("main#"));
  CHECK_THAT(backend::to_string(unit.general), has("= open ::") && has("= construct *"));
}

TEST_CASE("a field that is lost or misread is found") {
  using namespace backend::ir;
  Module module = backend::to_ir(lowered_with_data("def main (p : N * List N) = snd p")).general;
  CHECK_NOTHROW(backend::check_module(module, Version::General));
  Function& entry = module.functions[module.entry];
  std::vector<Instruction>& steps = entry.body.instructions;
  REQUIRE(steps.size() == 2);
  Instruction& opening = steps.front();
  Instruction& taking = steps.back();
  SECTION("lost") {
    taking.operands.at(1) = {opening.fields.front().emplace(entry.registers.add({}))};
    CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("never given up"));
  }
  SECTION("left in a cell that is gone") {
    taking.operands.back() = small(0);
    CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("after it is given up"));
  }
  SECTION("misread") {
    std::swap(opening.fields.front(), opening.fields.back());
    CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("not held as"));
  }
}

TEST_CASE("recursion under a constructor or a sum takes no stack") {
  CHECK(value_in_little_room(
            "def twice : List N -> List N | [] => [] | x :: xs => x :: x :: twice xs\n"
            "def main n = sum (twice (filter (fun x => x % 2) (map succ (range 0 n) ++ [1])))",
            "1000000", "64M") == "500000000002\n");
  CHECK(
      value_in_little_room("data Snoc = None | Snoc Snoc N\n"
                           "def turn : List N -> Snoc | [] => None | x :: xs => Snoc (turn xs) x\n"
                           "def main n = size (turn (replicate n 1))",
                           "1000000", "64M") == "2000001\n");
}

TEST_CASE("tail calls among definitions that make data are still jumps") {
  CHECK(value_in_little_room(
            "def keep : N -> List N | 0 => [] | n + 1 => if n == 5 then n :: keep n else skip n\n"
            "def skip : N -> List N | 0 => [0] | n + 1 => if n % 3 then keep n else skip n\n"
            "def main n = length (keep n) < 3",
            "3000000", "1M") == "1\n");
}

TEST_CASE("a loop through the prelude's take and zip keeps no postponed work") {
  CHECK(value_in_little_room(source_file("tests/cases/bounded_state.ct"), "1000000", "8M") ==
        "15\n");
}

TEST_CASE("a clause that fits many constructors is compiled once for each match") {
  const std::string text =
      "data E = Z" + for_each_below(30, " | C{} E") + " def same | Z, Z => 1" +
      for_each_below(30, " | C{0} a, C{0} b => same a b") +
      " | _, _ => 0 def main n = let e = C3 (if n then C4 Z else C5 Z) in same e (C3 (C4 Z))";
  check_as_evaluated(text, {{0}, {1}});
  const std::string code = backend::to_string(backend::to_ir(lowered_with_data(text), {}).general);
  CHECK(std::ranges::count(code, '\n') < 900);
}

TEST_CASE("the memory of data is reclaimed") {
  CHECK(value_in_little_room("def step (a, xs) = (a + sum xs, reverse xs)\n"
                             "def main n = iter step n (0, [1, 2, 3])",
                             "1000001", "1M") == "(6000006, [3, 2, 1])\n");
}

TEST_CASE("a library may use data inside and recovers from its limits") {
  const auto [name, flags] = GENERATE(table<std::string, std::string>(
      {{"libtotal.a", "-O2"}, {"libtotal.so", "-O2"}, {"libtotal.a", "-O0 --stress"}}));
  const Shell shell;
  shell.write("total.t",
              "def main n = let xs = map (fun x => x * 2 ^ 62) (range 0 n) in\n"
              "  (size xs + foldr (fun x r => (x + r * 3) % 7) 0 xs) % 1000003");
  shell.write("host.c", R"(#include <stdio.h>
#include "total.h"
static void show(uint64_t stack, uint64_t heap, uint64_t n) {
  uint64_t value = 0;
  total_set_limits(stack, heap);
  int status = total_u64(&value, n);
  printf("%d %d\n", status, (int)value);
}
int main(void) {
  show(0, 1 << 20, 100000);
  show(1 << 16, 0, 100000);
  show(0, 0, 100000);
})");
  CHECK(shell.output(fmt::format("ctc compile total.t --emit lib -o {0} {1} && cc host.c {0} -lgmp "
                                 "-pthread && LD_LIBRARY_PATH=. ./a.out",
                                 name, flags)) ==
        "3 0\n2 0\n0 " + shell.output("ctc run total.t -O0 100000"));
}

}  // namespace
}  // namespace ctc::testing
