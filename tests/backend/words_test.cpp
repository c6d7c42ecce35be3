// The word version: overflow at awkward moments, and its region.
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

void check_against_evaluator(const std::string& text, const std::vector<Numbers>& tuples) {
  INFO(text);
  const Checked source = checked(text, System::CT);
  std::string expected;
  for (const Numbers& tuple : tuples)
    expected += evaluation_of(source.program, tuple).number().get_str() + "\n";
  const backend::Settings loops{.disabled = {"closed-forms"}};
  const core::Program lowered = translate::lower_for_compilation(source.program, source.standard);
  CHECK(native_values(lowered, 2, tuples, loops) == expected);
  CHECK(native_values(lowered, 1, tuples, {.disabled = {"closed-forms"}, .stress = true}) ==
        expected);
  CHECK(native_values(translate::with_closures(source.program, source.standard), 0, tuples,
                      {.disabled = {"closed-forms", "speculation"}}) == expected);
}

TEST_CASE("overflow in the middle of a loop or a closure or a deep recursion is exact") {
  const std::string text = GENERATE(
      "def main x n = rec x (fun k r => r + k % 3) n",
      "def main x | 0 => x | k + 1 => max (main (x + k % 2) k) k + 1",
      "def chain (f : N -> N) | 0, x => f x | k + 1, x => chain (fun y => f (y + k % 2) + 1) k x\n"
      "def main x n = chain succ n x",
      "def pick (c a b : N) | 0 => if c then a else b | k + 1 => pick (1 - c) b (rec a (fun _ r => "
      "r + 1) (k % 2)) k\n"
      "def main x n = pick 0 x x n",
      "def limit = rec 1 (fun k r => r * (k + 2)) 20  def main x n = rec 0 (fun k r => if k == 500 "
      "then r + x % limit else r + 1) n");
  std::vector<Numbers> tuples;
  for (const unsigned bits : {31U, 32U, 62U, 63U, 64U}) {
    for (const int below : {300, 1, 0}) tuples.push_back({(mpz_class(1) << bits) - below, 1000});
  }
  tuples.push_back({5, 1000});
  check_against_evaluator(text, tuples);
}

TEST_CASE("compacting the region keeps what is live") {
  const std::string text = GENERATE(
      // A chain that grows among garbage.
      "def grow (f : N -> N) | 0 => f 0 | k + 1 => let g = fun x => x + k in\n"
      "  if k % 3 then grow f k else if twice g k % 2 then grow (fun x => f (g x % 977)) k else "
      "grow (fun x => f x + 1) k\n"
      "def twice (g : N -> N) | 0 => 0 | k + 1 => g (g k)  def main n = grow succ n",
      // Continuations.
      "def sum (k : N -> N) | 0 => k 0 | n + 1 => sum (fun a => if a % 2 then k (a + n) else k (a "
      "/ 2 + 1)) n\n"
      "def main n = sum succ n",
      // An old thunk of function type, forced from a newer loop that goes on allocating.
      "def make | 0 => succ | k + 1 => if k % 7 then make k else let f = make k in fun x => f x + "
      "k\n"
      "def use (old new : N -> N) | 0 => old 1 + new 1\n"
      "  | k + 1 => if k % 5000 == 17 && old k % 2 then use old succ k else use old (fun x => x + "
      "k) k\n"
      "def main n = use (make 100) succ n + use (make (n % 90)) succ n",
      // A loop that forces a thunk and allocates nothing, under a caller whose records are live.
      "def choose (f g : N -> N) : N -> N -> N | 0 => f | k + 1 => choose g f k\n"
      "def probe (f g : N -> N) | 0 => 0 | k + 1 => if k % 2 && f k then probe g f k else probe f "
      "g k\n"
      "def chain (f : N -> N) | 0 => probe (choose f succ 2) succ 4 + f 1\n"
      "  | k + 1 => chain (fun x => f x + k) k\n"
      "def main n = chain succ n",
      // Functions that are returned, and thunks that they share.
      "def f | 0 => succ | k + 1 => let g = f k in let c = (g 0 + g 1) % 1009 in fun x => c + x\n"
      "def main n = f n 0");
  check_against_evaluator(text, {{3}, {40'000}, {100'000}});
}

}  // namespace
}  // namespace ctc::testing
