// Arithmetic around the ends of one word and of two, short branches, and sums of products.
#include "backend/ir/ir_printer.hpp"
#include "support/catch.hpp"
#include "support/random_arithmetic.hpp"
#include "support/scheduled.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

/// Whether the words were enough: the general version would count the limbs that it goes through.
bool stays_in_words(const std::string& text, const Numbers& tuple) {
  const Checked source = checked(text, System::CT);
  const std::string expected = evaluation_of(source.program, tuple).number().get_str() + "\n";
  const std::string actual = native_values(
      translate::lower_for_compilation(source.program, source.standard), 2, {tuple},
      {.disabled = {"closed-forms"}, .stress = true}, {{.work = tuple.front().get_ui() * 3 / 2}});
  CHECK_THAT(actual, StartsWith(expected));
  return actual == expected;
}

TEST_CASE("native code agrees with the evaluator on random arithmetic", "[random]") {
  CHECK(counterexample({80, 1500}, [](Choices& choices) {
          const std::string text = random_arithmetic(choices);
          const Trial trial(text, System::CT, arithmetic_tuples(choices), thousands_of_rounds);
          const core::Program lowered =
              translate::lower_for_compilation(trial.source.program, trial.source.standard);
          return trial.compare_native("-O0", lowered, 0, {.verify = true, .stress = true}) +
                 trial.compare_native("the general version", lowered, 2, {.disabled = {"words"}}) +
                 trial.compare_native("-O2", lowered, 2, {.disabled = {"closed-forms"}});
        }) == "");
}

TEST_CASE("values of two words and long dividends need no long numbers") {
  const mpz_class start = (mpz_class(1) << 64U) - 5;
  CHECK(stays_in_words("def main n x = rec x (fun i s => s + (i * i % 1009) * i * x) n",
                       {3000, start}));
  CHECK(
      stays_in_words("def main n x = rec 2 (fun i s => (s * s * s * s + i) % x) n", {3000, start}));
  CHECK(stays_in_words("def main n x = rec x (fun i s => (s * x + i) % 2 ^ 128) n", {3000, start}));
  CHECK(stays_in_words(
      "def main n x = snd (rec (x, 0) (fun _ (a, b) => ((a * x + 1) % 2 ^ 64, a + b)) n)",
      {3000, start}));
  CHECK_FALSE(stays_in_words("def main n x = rec 0 (fun i s => s + x * x * i) n", {3000, start}));
}

TEST_CASE("only loops that may outgrow a word are compiled on two") {
  const auto has_wider = [](const std::string& text) {
    return scheduled(text).words->wider != nullptr;
  };
  CHECK(has_wider("def main n = rec 0 (fun i s => s + i * i * (i % 7)) n"));
  CHECK_FALSE(has_wider("def main n = rec 0 (fun i s => (s * s + i * i) % 1000003) n"));
  CHECK_FALSE(has_wider("def main n = rec 0 (fun i s => s + i % 7) n"));
}

TEST_CASE("short branches are computed on both sides however they are written") {
  const std::string text = GENERATE(
      "def main n = rec 27 (fun i x => if x == 1 then i else if x % 2 then 3 * x + 1 else x / 2) n",
      "def go | 0, _, odd => odd\n"
      "  | k + 1, x, odd => if x % 2 then go k (3 * x + 1) (odd + 1) else go k (x / 2) odd\n"
      "def main n = go n 27 0",
      "def main n = fst (rec (0, 27) (fun _ (c, x) => if x % 2 then (c + 1, 3 * x + 1) else (c, x "
      "/ 2)) n)");
  CHECK_THAT(backend::to_string(*scheduled(text).words), has("if_zero [both]"));
  CHECK_THAT(backend::to_string(*scheduled(text, {"branches"}).words), !has("[both]"));
}

TEST_CASE("a test of magnitudes with a dear side stays a branch") {
  const auto unit =
      scheduled("def main n = rec 1 (fun i s => if s < 1000 then s * s * s + 2 else s + i % 3) n");
  CHECK_THAT(backend::to_string(*unit.words), !has("[both]"));
}

TEST_CASE("the side of a short branch that is not chosen may overflow") {
  CHECK(
      stays_in_words("def main n x = rec x (fun i s => if s < 9 then (if i % 2 then 5 * s else s + "
                     "s) else s - 1) n",
                     {3000, (mpz_class(1) << 64U) - 1}));
}

TEST_CASE("a multiple is added in one step however it is written") {
  const std::string sum =
      GENERATE("2 * p + q", "q + p * c", "p + q + p", "p + p + q", "c * p + 3 * q");
  const auto unit = scheduled("def main c p q = " + sum);
  const backend::ir::Function& entry = unit.general.functions[unit.general.entry];
  CHECK(count_in(entry, backend::ir::Opcode::SumOfProducts) == 1);
  CHECK(count_in(entry, backend::ir::Opcode::Arithmetic) == 0);
}

}  // namespace
}  // namespace ctc::testing
