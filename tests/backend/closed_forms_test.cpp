#include "backend/closed_forms/closed_forms.hpp"

#include "backend/passes/connectives.hpp"
#include "backend/passes/saturation.hpp"

#include "core/well_formed.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_loops.hpp"
#include "support/random_t.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

struct Summarised {
  explicit Summarised(const Checked& source)
      : program(backend::find_closed_forms(
            backend::saturate_calls(backend::expand_connectives(
                translate::lower_for_compilation(source.program, source.standard))),
            [this](const Note&) { ++loops; })) {}

  int loops = 0;
  core::Program program;
};

/// Checks that `text` computes `formula`, and in few steps whatever the size of `n`.
void check_closed(const std::string& text, const std::string& formula, const mpz_class& large) {
  INFO(text);
  const Summarised result(checked(text, System::CT));
  const core::Program expected = checked("def main (x n : N) = " + formula).program;
  std::vector<Numbers> tuples{{large + 7, large}, {large, large + 1}, {3, large}};
  for (int pair = 0; pair < 30; ++pair) tuples.push_back({pair % 5, pair / 5});
  for (const Numbers& tuple : tuples) {
    INFO(tuple[0] << " " << tuple[1]);
    CHECK(value_within(result.program, tuple, {.steps = 2000}) ==
          value_within(expected, tuple, {}));
  }
}

const mpz_class out_of_reach("1000000000000000000000001");

TEST_CASE("loops are recognised by what they compute") {
  const auto [text, formula] = GENERATE(table<const char*, const char*>({
      {"def f x n = rec x (fun _ r => succ r) n", "x + n"},
      {"def f | x, 0 => x | x, k + 1 => f (succ x) k", "x + n"},
      {"def f | 0, y => y | x + 1, y => succ (f y x)", "x + n"},
      {"def f x n = iter (fun a => iter succ x a) n 0", "x * n"},
      {"def f x n = rec (fun a => a) (fun _ go a => go (a + x)) n 0", "x * n"},
      {"def f x n = rec x (fun _ r => rec 0 (fun p _ => p) r) n", "x - n"},
      {"def f | x + 1, y + 1 => f x y | x, _ => x", "x - n"},
      {"def f | x + 1, y + 1 => f x y | 0, _ => 1 | _, _ => 0", "x <= n"},
      {"def f | x + 1, y + 1 => f x y | 0, 0 => 1 | _, _ => 0", "x == n"},
      {"def f | x + 1, y + 1 => succ (f x y) | _, _ => 0", "min x n"},
      {"def f | x + 1, y + 1 => succ (f x y) | x, y => x + y", "max x n"},
      {"def f (x : N) n = rec 0 (fun _ r => 1 - r) n", "n % 2"},
      {"def f (x : N) n = iter not n 1", "1 - n % 2"},
      {"def f (x : N) | k + 2 => f x k | k => k", "n % 2"},
      {"def even | 0 => 1 | k + 1 => odd k  def odd | 0 => 0 | k + 1 => even k  def f x n = odd x "
       "+ 2 * even n",
       "x % 2 + 2 * (1 - n % 2)"},
      {"def f (x : N) | k + 2 => succ (f x k) | _ => 0", "n / 2"},
      {"def f (x : N) | k + 3 => f x k + 1 | _ => 0", "n / 3"},
      {"def odd n = iter not n 0  def f (x : N) n = rec 0 (fun k r => r + odd k) n", "n / 2"},
      {"def f (x : N) n = rec (fun a _ => a) (fun _ go a b => go b (a + 1)) n 0 0", "n / 2"},
      {"def f (x : N) n = rec 0 (fun k r => r + k * k) n", "(n - 1) * n * (2 * n - 1) / 6"},
      {"def f x | 0 => 0 | k + 1 => x * (k + 1) ^ 3 + f x k", "x * (n * (n + 1) / 2) ^ 2"},
      {"def f (x : N) n = rec (fun s _ => s) (fun _ go s odd => go (s + odd) (odd + 2)) n 0 1",
       "n * n"},
      {"def f x n = rec 0 (fun _ r => if r + 1 == x then 0 else r + 1) n", "n % x"},
      {"def f x n = rec x (fun k r => (r + k) % 10) n",
       "if n then (x + n * (n - 1) / 2) % 10 else x"},
      // Data is handed on unread.
      {"def f x n = rec (sum (range 0 (x % 3))) (fun k r => r + 2) n", "(x % 3 == 2) + 2 * n"},
      {"def g xs n = rec (length xs) (fun _ r => r + sum xs) n  def f x n = g [x, 2] n",
       "2 + (x + 2) * n"},
      {"def f x n = rec (sum [x, n]) (fun _ r => r + 1) n", "x + 2 * n"},
  }));
  check_closed(text, formula, out_of_reach);
}

TEST_CASE("iterates of affine maps are powers") {
  const auto [text, formula] = GENERATE(table<const char*, const char*>({
      {"def f x n = rec 1 (fun _ r => r * x) n", "x ^ n"},
      {"def f x n = iter (fun r => r + r + 3) n x", "(x + 3) * 2 ^ n - 3"},
      {"def g r = 2 * r + 1  def f x n = iter (fun r => g (g r)) n x", "(x + 1) * 4 ^ n - 1"},
      {"def f x n = iter (fun r => x * r + 1) n 0",
       "if x == 1 then n else if x then (x ^ n - 1) / (x - 1) else n > 0"},
      {"def f (x : N) n = rec 0 (fun k r => 2 * r + k) n", "2 ^ n - n - 1"},
      {"def f (x : N) n = rec 0 (fun k r => r + 3 ^ k) n", "(3 ^ n - 1) / 2"},
      {"def f (x : N) n = rec (fun a => a) (fun k go a => go (2 * a + k)) n 0",
       "if n then n * 2 ^ n + 2 - 2 ^ (n + 1) else 0"},
  }));
  check_closed(text, formula, 5000);
}

TEST_CASE("the prelude comes back from a derivation as single operations") {
  for (const std::string formula : {"x + n", "x - n", "x * n", "x / n", "x % n", "n / x", "n % x",
                                    "min x n", "max x n", "x == n", "x < n", "x >= n"}) {
    check_closed(derivation_of(checked("def main (x n : N) = " + formula).program, System::CT),
                 formula, out_of_reach);
  }
}

TEST_CASE("a closed form does not need what its loop did not") {
  const std::string arithmetic =
      "def plus x y = rec x (fun _ r => succ r) y  def times x y = rec 0 (fun _ r => plus r x) y\n"
      "def power x y = rec 1 (fun _ r => times r x) y  def least | x + 1, y + 1 => succ (least x "
      "y) | _, _ => 0\n"
      "def never = 2 ^ 2 ^ 70\n";
  for (const std::string term :
       {"1 + times never n", "1 + times (times never never) (times n n)", "power never n",
        "1 + least n never", "1 + rec 0 (fun i r => r + times never i) (n + 1)",
        "let y = never in rec 1 (fun i r => if i % 2 then r + y else r) (n + 1)",
        "let y = never in rec 1 (fun i r => r + times y (i * i)) (n + 1)",
        "let y = never in rec 0 (fun _ r => times y r + 1) (n + 1)",
        "let y = never in 1 + rec y (fun _ r => times r n) (n + 1)",
        "1 + iter (fun r => 2 * r) (2 ^ 70) n"}) {
    INFO(term);
    CHECK(value_within(Summarised(checked(arithmetic + "def main n = " + term, System::CT)).program,
                       {0}, affordable) == "1\n");
  }
}

TEST_CASE("a closed form with powers does not need what its loop did not") {
  const std::string loop = GENERATE(
      as<std::string>(),
      // The sum is a round behind, so the first round does not need the power, nor its operands.
      "rec (fun r s => s + s) (fun k go r s => go (r + x ^ (y % 9)) (3 * s + r)) n x 0",
      "rec (fun r s => s + s) (fun k go r s => go (r + x ^ (y % 9)) (2 * s + times r k)) n y 0",
      "rec (fun r s => s) (fun k go r s => go (r + times (x ^ y) z) (3 * s + r)) n 0 0",
      "if z then rec (fun r s => s) (fun k go r s => go (r + 5 ^ z) (3 * s + r)) n 0 0 else 0",
      // A power is the test.
      "rec 0 (fun k r => r + times z (x ^ y)) n", "rec 0 (fun k r => r + times x (y ^ z)) n",
      "rec 0 (fun k r => r + times (x ^ y) (z ^ y)) n",
      // One power is large, and the coefficient vanishes whatever it is.
      "rec 0 (fun k r => 2 * r + times (3 ^ y * z) k) n",
      "rec 0 (fun k r => 2 * r + times (times z (3 ^ y)) k) n",
      // The base is not a constant.
      "rec 0 (fun k r => x * r + times y k) n", "rec 0 (fun k r => y * r + times x k) n",
      "rec 0 (fun k r => times x k + y * r) n", "rec x (fun k r => times (y ^ z) r) n");
  std::vector<Numbers> tuples;
  // 3 stands for a large exponent, 4 for one that is too large, and 5 cannot be computed at all.
  const std::vector operands{0, 1, 2, 3, 4, 5};
  for (const int x : operands) {
    for (const int y : operands) {
      for (const int z : operands) {
        for (const int rounds : {0, 1, 2, 3}) tuples.push_back({x, y, z, rounds});
      }
    }
  }
  const std::string text =
      "def times x y = if y then y * x else 0\n"
      "def operand | 3 => 40 | 4 => 2 ^ 70 | 5 => 2 ^ 2 ^ 70 | i => i\n"
      "def main x y z n = f (operand x) (operand y) (operand z) n\n"
      "def f (x y z n : N) : N = ";
  const Trial trial(text + loop, System::CT, tuples);
  INFO(loop);
  const Summarised result(trial.source);
  CHECK(result.loops > 0);
  for (const Numbers& tuple : trial.tuples) {
    INFO(tuple[0] << " " << tuple[1] << " " << tuple[2] << " " << tuple[3]);
    REQUIRE(value_within(result.program, tuple, {}) ==
            value_within(trial.source.program, tuple, {}));
  }
}

std::vector<Numbers> loop_tuples(Choices& choices) {
  std::vector<Numbers> tuples;
  for (int pair = 0; pair < 24; ++pair) tuples.push_back({pair % 4, pair / 4});
  for (int count = 1; count < 12; ++count)
    tuples.push_back({mpz_class(random_numeral(choices)), count});
  return tuples;
}

/// Returns the number of comparisons, which count only if some loop was summarised.
std::size_t compare_closed_forms(const Trial& trial) {
  const Summarised result(trial.source);
  check_well_formed(result.program);
  std::string values;
  for (const Numbers& tuple : trial.tuples)
    values += value_within(result.program, tuple, {.steps = 1'000'000}).value_or("a limit\n");
  expect_same("the closed form", values, trial.values, trial.text);
  return result.loops > 0 ? trial.tuples.size() : 0;
}

TEST_CASE("rounds are joined where the result is tested") {
  const Shell shell;
  shell.write("f.ct",
              "def g | _, 0 => 1 | x, k + 1 => if f x k then 0 else k\n"
              "def f | x, 0 => x | x, k + 1 => x * g x k + 2");
  CHECK(shell.output("ctc run f.ct 5 1000000000000000000") == "2\n");
}

TEST_CASE("closed forms agree with the evaluator on random loops and near misses", "[random]") {
  CHECK(counterexample({2000, 20'000}, [](Choices& choices) {
          const std::string text = random_loops(choices);
          return compare_closed_forms({text, System::CT, loop_tuples(choices)});
        }) == "");
}

TEST_CASE("closed forms of random loops leave alone what the loops did not need", "[random]") {
  std::vector<Numbers> tuples;
  for (const int rounds : {0, 1, 2, 3, 5}) {
    for (const int operand : {0, 1, 2, 4}) tuples.push_back({4, operand, rounds});
    for (const int operand : {0, 1, 2}) tuples.push_back({operand, 4, rounds});
  }
  CHECK(counterexample({1500, 15'000}, [&](Choices& choices) {
          return compare_closed_forms({random_lazy_loop(choices), System::CT, tuples});
        }) == "");
}

TEST_CASE("native code agrees with the evaluator on random loops", "[random]") {
  CHECK(counterexample({100, 4000}, [](Choices& choices) {
          const std::string text = random_loops(choices);
          std::vector<Numbers> tuples = loop_tuples(choices);
          tuples.push_back({mpz_class(random_numeral(choices)), 2000 + choices.below(6)});
          const Trial trial(text, System::CT, tuples, thousands_of_rounds);
          const core::Program lowered =
              translate::lower_for_compilation(trial.source.program, trial.source.standard);
          return trial.compare_native("closed forms", lowered, 1, {.stress = true}) +
                 trial.compare_native("loops", lowered, 2, {.disabled = {"closed-forms"}});
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
