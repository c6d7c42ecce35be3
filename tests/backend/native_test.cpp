#include <fmt/format.h>

#include <algorithm>

#include "backend/pipeline.hpp"
#include "core/operators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

using backend::ir::Function;

core::Program for_machine(const std::string& text, System system = System::T) {
  const Checked source = checked(text, system);
  return translate::lower_for_compilation(source.program, source.standard);
}

/// It runs on a stack of 64 MiB, which ten million frames would overflow.
std::string native(const std::string& text, const Numbers& arguments, System system = System::T) {
  const core::Program program = for_machine(text, system);
  const std::string optimised = native_values(program, 2, {arguments});
  CHECK(native_values(program, 0, {arguments}, {.disabled = {"closed-forms"}}) == optimised);
  CHECK(native_values(program, 0, {arguments}, {.disabled = {"closed-forms", "words"}}) ==
        optimised);
  return optimised.substr(0, optimised.size() - 1);
}

bool makes(const std::string& text, std::initializer_list<Function::Kind> kinds) {
  const auto module = *backend::to_ir(for_machine(text), {.disabled = {"closed-forms"}}).words;
  return std::ranges::any_of(module.functions, [&](const Function& function) {
    return std::ranges::count(kinds, function.kind) > 0;
  });
}

bool makes_closures(const std::string& text) {
  return makes(text, {Function::Kind::Closure, Function::Kind::CheapClosure});
}

TEST_CASE("every operation agrees with the evaluator around the edges of a word") {
  Numbers edges{0, 1, 2, 3, 7};
  for (const unsigned bits : {31U, 32U, 62U, 63U, 64U, 128U}) {
    for (const int offset : {-1, 0, 1}) edges.emplace_back((mpz_class(1) << bits) + offset);
  }
  std::vector<std::string> terms{"min x y",
                                 "max x y",
                                 "succ x",
                                 "pred x",
                                 "not x",
                                 "x * x + x",
                                 "x ^ (y % 70)",
                                 "(x % 2) ^ y",
                                 "x / 3 + x % 3 + y * 3",
                                 "(x * x + y) % y",
                                 "(y + 5 * x) % 1000003",
                                 "(x * y + 7) % 2 ^ 64",
                                 "(x * x * y + y) % 2 ^ 32",
                                 "x ^ 3",
                                 "2 ^ (y % 67)",
                                 "(x + 2 ^ 63) * 1 - y"};
  for (const core::Operator& infix : core::operators) {
    if (infix.spelling != "^") terms.push_back(fmt::format("x {} y", infix.spelling));
  }
  for (const std::string& term : terms) {
    // The loop gives it a word version.
    const std::string text =
        "def main (x y : N) = rec 0 (fun k r => if k then r else " + term + ") (1 + x % 2)";
    const Checked source = checked(text);
    std::vector<Numbers> tuples;
    std::string expected;
    for (const mpz_class& x : edges) {
      for (const mpz_class& y : edges) {
        expected +=
            evaluation_of(source.program, tuples.emplace_back(Numbers{x, y})).number().get_str() +
            "\n";
      }
    }
    INFO(term);
    CHECK(native_values(for_machine(text), 0, tuples, {.disabled = {"words"}}) == expected);
    CHECK(native_values(for_machine(text), 3, tuples) == expected);
  }
}

TEST_CASE("T_1 programs have no closures unless lowering would repeat work") {
  for (const char* name : {"samples/ackermann.t", "samples/fibonacci.t",
                           "tests/cases/fast_growing.t", "tests/cases/unneeded.t",
                           "tests/cases/high_redex.t", "tests/cases/ackermann_derivation.t"}) {
    INFO(name);
    CHECK_FALSE(makes_closures(source_file(name)));
  }
  CHECK_FALSE(makes_closures(
      "def main n = rec (fun x => x) (fun k f => let c = k ^ k in fun x => f (x + c) + c) n 0"));
  CHECK_FALSE(makes_closures(
      "def adder n = let c = n ^ n in fun x => c + x  def main n = iter (adder n) n 0"));
  CHECK(makes_closures(source_file("tests/cases/shared_work.t")));
  CHECK(makes_closures(source_file("samples/hardy.t")));
}

TEST_CASE("strict loops and accumulators have no thunks") {
  CHECK_FALSE(makes(source_file("samples/ackermann.t"), {Function::Kind::Thunk}));
  CHECK_FALSE(makes("def main n = rec (fun a => a) (fun k f a => f (a * k % 7)) n 1",
                    {Function::Kind::Thunk}));
  CHECK_FALSE(makes("def main n = rec 0 (fun k r => if k % 9 == 0 then k else r * r) n",
                    {Function::Kind::Thunk}));
}

TEST_CASE("loops use no stack") {
  constexpr int rounds = 10'000'000;
  CHECK(native("def main n = rec 0 (fun k r => r + k) n", {rounds}) == "49999995000000");
  CHECK(native("def main n = iter (fun x => x + 3) n 0", {rounds}) == "30000000");
  CHECK(native("def f a | 0 => a | n + 1 => if n % 2 then f a n + 1 else f a n + 2", {5, rounds},
               System::CT) == "15000005");
  CHECK(native("def main n = rec 0 (fun k r => k * k == 2 || r) n", {rounds}) == "0");

  SECTION("when the previous function is applied to what the counter gives") {
    CHECK(native("def main n = rec succ (fun k f => let c = (f k * 3) % 1000 in if c then add c "
                 "else succ) n 0",
                 {rounds}) == "249");
  }
  SECTION("when an accumulator is never read") {
    CHECK(native("def slow n = rec 1 (fun _ r => r * r % 7) n  def main n = rec (fun a _ => a) "
                 "(fun k f a u => f (a + k % 3) (u + slow k)) n 0 0",
                 {rounds}) == "9999999");
  }
  SECTION("when an accumulator is not needed in the last round") {
    CHECK(native("def main n = rec (fun a _ => a) (fun _ f a b => f b ((a + b) % 1000)) n 0 1",
                 {rounds}) == "875");
  }
  SECTION("when they are mutual, with more arguments than there are registers") {
    CHECK(
        native("def odd a b c d e f g h | 0 => a + h | n + 1 => if n % 5 then even b n else odd h "
               "a b c d e f g n\n"
               "def even a | 0 => a | n + 1 => if n % 3 then odd 1 1 1 1 1 1 1 a n else even a n\n"
               "def main n = even 1 n * 0 + odd 1 1 1 1 1 1 1 1 n * 0",
               {rounds}, System::CT) == "0");
  }
  SECTION("when they go through closures") {
    CHECK(
        native(
            "def spin (k : (N -> N) -> N) | 0 => 7 | n + 1 => k (fun _ => spin (fun f => f 0) n)\n"
            "def main n = spin (fun f => f 1) n",
            {rounds}, System::CT) == "7");
  }
}

TEST_CASE("in the base of a loop its counter is 0") {
  CHECK(native("def f n = match n with | 0 => 1 + n | p + 1 => n + f p % 100 end", {3},
               System::CT) == "7");
}

TEST_CASE("a value that is not needed is not computed early at any cost") {
  CHECK(native("def main n = rec (fun a => if n then 0 else a) (fun _ f a => f (a * a)) n 3",
               {1000}) == "0");
  CHECK(native("def main n = rec (fun a => if n then 0 else a) (fun _ f a => f (2 ^ a)) n 3",
               {1000}) == "0");
  CHECK(native("def huge = 2 ^ 2 ^ 70  def main n = if n then n else huge", {1}) == "1");
}

TEST_CASE("a value that is named is computed once") {
  // Each of these takes 2^200 steps if sharing is lost.
  CHECK(native("def main n = rec 1 (fun k r => if k > n then 0 else max r r) n", {200}) == "1");
  CHECK(native("def g (f : N -> N) = let c = max (f 0) (f 1) in fun x => c + x % 2\n"
               "def main n = iter g n succ 0",
               {200}) == "201");
  std::string constants = "def c0 = rec 1 (fun k r => r + k) 3\n";
  for (int index = 1; index <= 200; ++index)
    constants += fmt::format("def c{0} = max c{1} c{1}\n", index, index - 1);
  CHECK(native(constants, {}) == "4");

  // And this one 10^10, if each call walks the chain of previous values.
  CHECK(native("def main n = let f = rec succ (fun k g => if k then g else fun x => g x + 1) n in "
               "iter f n 0",
               {100'000}) == "200000");
}

TEST_CASE("a program whose specialisation is a tower compiles with closures") {
  const std::string text =
      "def twice (f : a -> a) (x : a) : a = f (f x)\n"
      "def main n = if n then 0 else twice twice twice twice twice twice succ n";
  CHECK(native(text, {1}) == "0");
}

}  // namespace
}  // namespace ctc::testing
