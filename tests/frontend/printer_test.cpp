#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_t.hpp"
#include "translate/lower/lower.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::testing {
namespace {

std::string printed(const std::string& text, System system = System::T) {
  return frontend::print_source(checked(text, system).program);
}

TEST_CASE("tidy source prints as itself") {
  const std::string text = GENERATE(
      "def main (x y : N) : N = (x - (y - 1)) * 2 ^ x ^ y + (x ^ 2) ^ y\n",
      "def main (x : N) : N = (x < 1) == (x > 2) || not x && x != 3\n",
      "def main (f : (N -> N) -> N) (α : N) : N = let β = f succ in f (fun y => β + y * α)\n",
      "def main (n : N) : N = rec n { 0 => 1 | succ k with r => if k > 2 then r else pred r }\n",
      "def ack : N -> N -> N\n"
      "  | 0, y => succ y\n"
      "  | succ x, 0 => ack x 1\n"
      "  | succ x, succ y => ack x (ack (succ x) y)\n");
  CHECK(printed(text, System::CT) == text);
}

TEST_CASE("printed clauses need no more than the matches did") {
  const std::string text = printed(
      "def f x y = match y with | 0 => match x with | 0 => 1 | p + 1 => p end | q + 1 => q end\n"
      "def main n = f (2 ^ 2 ^ 70) n");
  CHECK(value_of(text, {5}) == "4");
}

TEST_CASE("a clause that fits several cases is printed once") {
  const std::string text =
      "def f : N -> N -> N\n"
      "  | succ x, y + 2 => f x (succ y) + f (succ x) y\n"
      "  | x, y => rec x { 0 => y | succ k with r => r * k }\n";
  CHECK(frontend::print_source(translate::as_terms(checked(text, System::CT).program,
                                                   translate::Audience::Reader)) == text);
}

TEST_CASE("printed names capture nothing") {
  const auto lowered = [](const std::string& text) {
    return frontend::print_source(
        translate::lower(checked(text).program, 0, default_budget).program);
  };
  const std::string shadowing =
      "def main x = (fun f => let x = 10 * x in f x + f x) (fun y => x + y)";
  CHECK(value_of(lowered(shadowing), {1}, System::CT) == "22");
  const std::string named_like_a_definition =
      "def g x = x + 1  def apply (f : N -> N) g = f (f g)  def main n = apply g n";
  CHECK(value_of(lowered(named_like_a_definition), {1}, System::CT) == "3");
  const std::string named_like_a_primitive =
      "def main n = (fun f pred => f pred + f pred) pred (n * n)";
  CHECK(value_of(lowered(named_like_a_primitive), {3}, System::CT) == "16");
}

TEST_CASE("printing what was printed changes nothing", "[random]") {
  CHECK(counterexample({300, 300}, [](Choices& choices) -> std::size_t {
          const std::string text = printed(printed(random_t_program(choices)));
          expect_same("printing", printed(text), text, text);
          return 1;
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
