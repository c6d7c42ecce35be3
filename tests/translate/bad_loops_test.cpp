#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a refusal on progress shows each call and what becomes of each number") {
  CHECK(refusal_of("def other | 0 => 0 | n + 1 => other n + ping n n\n"
                   "def pong c d = ping d (c + 2)\n"
                   "def ping | a + 1, b => pong a b | 0, b => b\n",
                   System::CT) ==
        "test:2:16: error: `pong` does not progress: this loop of 2 calls can repeat for ever, "
        "with no number that keeps getting smaller\n"
        "  2 | def pong c d = ping d (c + 2)\n"
        "    |                ^\n"
        "test:2:16: note: `pong` calls `ping`: `d` moves to `a`, `b` is replaced\n"
        "test:3:24: note: `ping` calls `pong`: `a` falls, `b` stays\n"
        "  3 | def ping | a + 1, b => pong a b | 0, b => b\n"
        "    |                        ^\n"
        "note: no thread both survives and falls: as the loop repeats, `c` gets a smaller value "
        "from another thread, which goes no further; `d` is replaced by a new value\n"
        "note: --allow-partial lets a program run that may not end\n");
}

TEST_CASE("a refusal on progress has the hint that applies") {
  const auto [text, hint] = GENERATE(table<const char*, const char*>({
      {"def f n = f (n - 1)", "`n - 1` is smaller than `n` only if that is not 0"},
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
