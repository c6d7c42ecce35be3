#include "core/evaluator/evaluator.hpp"

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

std::uint64_t steps_of(const std::string& text, const Numbers& arguments) {
  return evaluation_of(checked(text).program, arguments).steps;
}

TEST_CASE("constants keep their values from one call to the next") {
  const core::Evaluator evaluate =
      evaluator_of(checked("def table = range 0 1000 def main n = head 9 table + n").program, {});
  CHECK(evaluate(Numbers{1}).steps > 1000);
  const core::Evaluation again = evaluate(Numbers{2});
  CHECK(again.number() == 2);
  CHECK(again.steps < 100);
}

TEST_CASE("operations are total and exact") {
  const auto [term, value] = GENERATE(table<const char*, const char*>({
      {"3 - 5", "0"},
      {"pred 0", "0"},
      {"7 / 0", "0"},
      {"7 % 0", "7"},
      {"0 ^ 0", "1"},
      {"0 ^ 2 ^ 70", "0"},
      {"1 ^ 2 ^ 70", "1"},
      {"17 / 5", "3"},
      {"17 % 5", "2"},
      {"2 && 3", "1"},
      {"0 || 5", "1"},
      {"not 4", "0"},
      {"min 2 3 + max 20 30", "32"},
      {"2 ^ 64 - 1", "18446744073709551615"},
      {"4294967296 * 4294967296", "18446744073709551616"},
  }));
  INFO(term);
  CHECK(value_of(std::string("def main = ") + term) == value);
}

TEST_CASE("evaluation is by need") {
  const std::string before = "def main n = rec 0 (fun p _ => p) n";
  CHECK(steps_of(before, {mpz_class("1000000000000000000000")}) == steps_of(before, {1}));
  CHECK(value_of("def main = (fun _ y => y) (2 ^ 2 ^ 70) (0 && 2 ^ 2 ^ 70) + (1 || 2 ^ 2 ^ 70)") ==
        "1");

  const std::string doubling = "def main n = rec 1 (fun _ r => r + r) n";
  CHECK(steps_of(doubling, {200}) < 3 * steps_of(doubling, {100}));
}

TEST_CASE("the evaluator's depth is not bounded by the machine's stack") {
  CHECK(value_of("def main n = rec 0 (fun k r => r + k) n", {500'000}) == "124999750000");
}

TEST_CASE("the evaluator stops at its limits") {
  const core::Program deep = checked("def main n = rec 2 (fun _ r => r * r) n").program;
  CHECK_THROWS_WITH(evaluation_of(deep, {1000}, {.steps = 100}), has("100 steps"));
  CHECK_THROWS_WITH(evaluation_of(deep, {10'000'000}, {.bytes = 1 << 20}), has("--memory"));
  CHECK_THROWS_WITH(evaluation_of(deep, {20}, {.number_bits = 1000}), has("1000 bits"));
}

TEST_CASE("the evaluator's memory is reclaimed") {
  const auto loop =
      checked("def f | 0, a => a | n + 1, a => if a then f n (2 ^ 70 + n) else 0", System::CT);
  CHECK(evaluation_of(loop.program, {200'000, 1}, {.bytes = 1 << 20}).number() == mpz_class(1)
                                                                                      << 70);
}

}  // namespace
}  // namespace ctc::testing
