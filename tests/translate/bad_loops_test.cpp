#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a refusal on progress shows each call and what becomes of each number") {
  CHECK(refusal_of("def other | 0 => 0 | n + 1 => other n + ping n n\n"
                   "def pong c d = ping d (c + 2)\n"
                   "def ping | a + 1, b => pong a b | 0, b => b\n",
                   System::CT) ==
        "test:2:16: error: `pong` does not progress: no thread falls round this loop of 2 calls\n"
        "  2 | def pong c d = ping d (c + 2)\n"
        "    |                ^\n"
        "test:2:16: note: `pong` calls `ping`: `ping`'s `a` continues `pong`'s `d`; `ping`'s `b` "
        "starts a new thread\n"
        "test:3:24: note: `ping` calls `pong`: `pong`'s `c` falls from `ping`'s `a`; `pong`'s `d` "
        "continues `ping`'s `b`\n"
        "  3 | def ping | a + 1, b => pong a b | 0, b => b\n"
        "    |                        ^\n"
        "note: no thread both survives and falls: each time the loop is back at `pong`, `c` falls "
        "from another number, on a thread that soon ends; `d` is on a new thread\n"
        "note: --allow-partial lets a program run that may not end\n");
}

TEST_CASE("a refusal on progress says whose each parameter is") {
  const auto [text, words] = GENERATE(table<const char*, const char*>({
      {"def f x y = f y (x * 2)",
       "the callee's `x` continues the caller's `y`; the callee's `y` starts a new thread"},
      {"def f x y = g y x  def g x y = f x y", "`g`'s `x` continues `f`'s `y`"},
      {"def f | 0, x => x | x + 1, _ => f (x + 1) x",
       "the callee's argument 2 falls from the caller's argument 1"},
      {"derivation d { a : N, N => N by ex (a) }",
       "the premiss's position 1 continues the conclusion's position 2"},
  }));
  CHECK_THAT(refusal_of(text, System::CT), has(words));
}

TEST_CASE("a refusal on progress does not say that a program runs for ever") {
  CHECK_THAT(refusal_of("def f n = if n then f (n / 2) else 0", System::CT),
             has("`f` does not progress: no thread falls round the loop that this call makes\n") &&
                 !has("for ever"));
}

TEST_CASE("a refusal on progress has the hint that applies") {
  const auto [text, hint] = GENERATE(table<const char*, const char*>({
      {"def f n = f (n - 1)", "in `f`, `n - 1` is smaller than `n` only if that is not 0"},
      {"def f n = let m = pred n in f m", "test it first"},
      {"def f n = if n then f (n - 2) else 0", "match it against `m + 2`"},
      {"def f n = if n then f (n / 2) else 0", "quotient or remainder starts a new thread"},
      {"def half n = n / 2 def f n = if n then f (half n) else 0", "the result of a function"},
      {"def f | 0 => 0 | n + 1 => iter f 1 n", "not given where it is written"},
      {"def f x y = f y x", "`x` comes back no smaller; `y` comes back no smaller"},
      {"def f : N = f", "there is no number to follow"},
      {"derivation d { a : N => N by cut (s, b) s : N => N by succ b : N, N => N by wk 1 (a) }",
       "the loop a -> b -> a"},
  }));
  CHECK_THAT(refusal_of(text, System::CT), has(hint));
}

}  // namespace
}  // namespace ctc::testing
