// The cost model and the size of compiled code, on the shapes that once broke them.
#include <fmt/format.h>

#include "backend/ir/ir_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

core::Program lowered_from(const std::string& text) {
  const Checked source = checked(text, System::CT);
  return translate::lower_for_compilation(source.program, source.standard);
}

TEST_CASE("a constant is computed once for all inputs even if it overflows a word") {
  for (const std::string rest : {"^ 5", "^ 5 % 1000003", "+ 2 ^ 63"}) {
    INFO(rest);
    const std::string text = "def table = rec 3 (fun i r => (r * r + i) % 1000003) 20000 " + rest +
                             "\ndef main n = rec 0 (fun i r => (r * r + table) % 1000) n";
    const std::string value = value_of(text, {3}) + "\n";
    CHECK(native_values(lowered_from(text), 1, {{3}, {3}, {3}}, {.stress = true},
                        {{}, {.work = 100}, {.work = 100}}) == value + value + value);
  }
}

TEST_CASE("arithmetic on long numbers is not done early") {
  for (const std::string unneeded :
       {"big + 1", "succ big", "big - 1", "big / 3", "max big s + 1"}) {
    const Trial trial(
        fmt::format(
            "def loop (big s last : N) | 0 => (last + s) % 1000 | n + 1 => if s == 1009 then 0 "
            "else loop big ((s * s + 1) % 1000) ({}) n\n"
            "def main n b = let big = 2 ^ b in if big then loop big 2 0 n else 0",
            unneeded),
        System::CT, {{2000, 1'000'000}}, {});
    CHECK(trial.compare_native() > 0);
  }
}

TEST_CASE("arithmetic on a long number is not done again at each call of a function") {
  const Trial trial(
      "def below big = let c = big + 1 in fun x => x < c\n"
      "def main n b = let f = below (2 ^ b) in rec 0 (fun i r => r + f (i * i % 7)) n",
      System::T, {{2000, 1'000'000}}, {});
  CHECK(trial.compare_native() == 4);
}

TEST_CASE("a function that a loop hands on is not wrapped in each round") {
  for (const std::string next :
       {"if n == 7 then pred else f", "match n % 9 with | 0 => f | _ => f end",
        "rec f (fun _ g x => g x + 1) (n == 7)", "(fun c => if c then succ else f) (n == 7)"}) {
    const Trial trial("def go (f : N -> N) | 0 => 0 | n + 1 => f n + go (" + next +
                          ") n\n"
                          "def main n = go succ n",
                      System::CT, {{6000}}, {});
    CHECK(trial.compare_native() == 4);
  }
}

TEST_CASE("garbage under calls that have not returned is bounded") {
  const Shell shell;
  CHECK(shell.output("ctc run cases/garbage_under_calls.ct 3000 --memory 40M --stack 8M") ==
        "4498500\n");
}

/// `count` values that are named first, and then chosen among.
std::string many_values(int count, const std::string& value, const std::string& last) {
  std::string text = "def main x = let x0 = x + 1 in ";
  std::string sum = "0";
  for (int index = 1; index <= count; ++index) {
    text +=
        fmt::format("let x{} = {} in ", index, fmt::format(fmt::runtime(value), index, index - 1));
    sum += fmt::format(" + x{}", index);
  }
  for (int index = 0; index < count; ++index)
    text += fmt::format("if x == {} then x{} + x{} else ", index, count - index, index * 7 % count);
  return text + fmt::format(fmt::runtime(last), sum);
}

std::size_t instructions_for(const std::string& text) {
  const std::string listing =
      backend::to_string(backend::to_ir(lowered_from(text), {.verify = true}).general);
  return static_cast<std::size_t>(std::ranges::count(listing, '\n'));
}

TEST_CASE("code is linear in the number of values that are in use at once") {
  const std::string value =
      GENERATE("x * {0} % 1009", "x{1} * 3 % 1009", "x{1} + x ^ 2 ^ ({0} % 3)");
  const std::string last = GENERATE("0", "{}");
  INFO(many_values(3, value, last));
  CHECK(instructions_for(many_values(240, value, last)) <
        5 * instructions_for(many_values(60, value, last)));
  const Trial trial(many_values(60, value, last), System::T,
                    {{0}, {31}, {60}, {mpz_class(1) << 64U}});
  CHECK(trial.compare_native("many values", lowered_from(trial.text), 0, {.stress = true}) == 4);
}

TEST_CASE("a long pattern that a thread runs through is one comparison") {
  const auto program = [](int stride) {
    return fmt::format("def f | n + {} => f n * 2 + (n + 3) % 5 | k => k", stride);
  };
  CHECK(instructions_for(program(3000)) == instructions_for(program(100)));
  const Trial trial(program(100), System::CT, {{0}, {99}, {100}, {101}, {1234}});
  CHECK(trial.compare_native() == 20);
}

}  // namespace
}  // namespace ctc::testing
