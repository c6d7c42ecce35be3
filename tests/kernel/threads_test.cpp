#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("these arguments continue a thread") {
  const std::string text = GENERATE(
      "def f | 0 => 0 | n + 1 => let m = n in f m",
      "def f | n + 2 => f (n + 1) + f (succ n) + f n | _ => 0",
      "def f | 0 => 0 | n => f (n - 1) + f (pred n)",
      "def f n = match n with | _ + 3 => f (n - 3) + f (pred (pred n)) | _ => 0 end",
      "def f n = if n then f (n - 1) else 0", "def f n = if n == 0 then 0 else f (n - 1)",
      "def f n = if n != 0 then f (n - 1) else 0",
      "def f n = if n > 0 then let m = n - 1 in f m else 0",
      "def f n = let m = n in if m then f (n - 1) else 0", "def f | 2 => f 1 | 1 => f 0 | _ => 0",
      "def f | 3, y + 1 => f 3 y | x + 4, _ => f x 9 | _, _ => 0",
      "def f | 0, 0, z + 1 => f 0 0 z | 0, y + 1, _ => f 0 y 9 | x + 1, _, _ => f x 9 9 | _, _, _ "
      "=> 0",
      "def f n = rec n { 0 => 0 | succ k with r => r + f k }",
      "def f = fun n => match n with | 0 => 0 | succ k => f k end",
      "def f | 0 => succ | n + 1 => f n",
      "def twice (g : N -> N) x = g (g x)  def f | 0, y => y | x + 1, y => twice (f x) y");
  INFO(text);
  CHECK(refusal_of(text, System::CT) == "");
}

TEST_CASE("these arguments start a new thread") {
  const std::string text = GENERATE(
      "def f n = f (n - 1)", "def f n = if n then f (n - 2) else 0",
      "def f n = if n then 0 else f (n - 1)", "def f n = if n == 0 then f (n - 1) else 0",
      "def f n = if n > 1 then f (n - 1) else 0", "def f n = if n >= 0 then f (n - 1) else 0",
      "def f n = if n then f (n / 2) else 0", "def f | 0 => 0 | n + 1 => f (n + 1)",
      "def f | 0 => 0 | n + 1 => f (n + 2)", "def f | 0 => 0 | n + 1 => f 0",
      "def f | 0 => f 0 | _ => 0", "def same x = x  def f | 0 => 0 | n + 1 => f (same n)",
      "def f = g  def g | 0 => 0 | n + 1 => f n", "def f | 0 => 0 | n + 1 => let g = f in g n",
      "def f : N = f", "def f n = let unused = f n in 0");
  INFO(text);
  CHECK_THAT(refusal_of(text, System::CT), has("does not progress"));
}

TEST_CASE("a refusal names the calls on the loop and no others") {
  const std::string message =
      refusal_of("def a x = b x\ndef b x = c x\ndef c x = a x\ndef d x = a x", System::CT);
  CHECK_THAT(message, has("test:1:11: note: `a` calls `b`") &&
                          has("test:2:11: note: `b` calls `c`") &&
                          has("test:3:11: note: `c` calls `a`") && !has("`d`"));
}

}  // namespace
}  // namespace ctc::testing
