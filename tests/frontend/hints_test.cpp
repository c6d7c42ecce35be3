#include <regex>

#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

std::string lines_with_errors(const std::string& text, System system = System::CT) {
  static const std::regex error("test:([0-9]+):[0-9]+: error");
  const std::string message = refusal_of(text, system);
  std::string lines;
  for (std::sregex_iterator next(message.begin(), message.end(), error), end; next != end; ++next)
    lines += (*next)[1].str() + " ";
  return lines;
}

TEST_CASE("independent errors of every stage are reported in one run") {
  CHECK(lines_with_errors("def loop n = loop n\n"
                          "def syntax x = (1\n"
                          "def scope = nope + nope\n"
                          "def type = syntax 1 2 3 + succ\n"
                          "def cover | 0 => 1\n"
                          "def letter = 1 $ 2\n"
                          "derivation rule { a : N => N by zero }\n"
                          "def again n = again (n + 1)\n"
                          "def fine = syntax + scope 1 + type + cover 1 + rule 1\n") ==
        "1 2 3 4 5 6 7 8 ");
  CHECK(lines_with_errors("def f = g\ndef g = f\ndef h = h", System::T) == "1 3 ");
}

TEST_CASE("one mistake is one error") {
  CHECK(lines_with_errors("def a = 1\nb x = 2\ndef c = b 1") == "2 ");
  CHECK(lines_with_errors("def f x = match x with | _ => 1\n\ndef g = f 1") == "1 ");
  CHECK(lines_with_errors(
            "def twice (f : a -> a) x = f (f x\ndef g = twice twice succ (twice succ 0)") == "1 ");
}

TEST_CASE("a run stops at twenty errors") {
  std::string text;
  for (int index = 0; index < 100; ++index) text += "def f" + std::to_string(index) + " = nope\n";
  CHECK_THAT(refusal_of(text), has("test:20:") && has("stopping at 20 errors") && !has("test:21:"));
}

TEST_CASE("an error suggests a near name or our spelling") {
  const auto [text, hint] = GENERATE(table<const char*, const char*>({
      {"def double x = x def main = doubel 1", "did you mean `double`?"},
      {"def main count = Count", "did you mean `count`?"},
      {"derivation d { root : N => N by wk (zreo) zero : => N by zero }", "did you mean `zero`?"},
      {"def main = z", "zero is written `0`"},
      {"def main n = s(n)", "`succ n`"},
      {"def f | 0 => 0 | s(n) => n", "`succ n`"},
      {"def main = fn x => x", "`fun x => e`"},
      {"def main = (lam x . x) 1", "`fun x => e`"},
      {"def main n = natrec 0 add n", "`rec base step n`"},
      {"def main n = case n of | 0 => 1", "`match n with"},
      {"def main n = letrec f x = x in 1", "recursion is written"},
      {"main x = x", "starts with `def`"},
      {"def one = 1\ntwo : N = 2", "starts with `def`"},
      {"def f x = match x with | _ => 1 def g = 1", "the `match` opens here"},
      {"add :: Nat -> Nat", "clauses of one definition"},
      {"def f : N -> N\nf 0 = 1", "clauses of one definition"},
      {"def f (succ n) = n", "clauses of one definition"},
      {"def main : N -> N -> N = rec 0 (fun _ r => r) 1", "`rec base step n`"},
  }));
  CHECK_THAT(refusal_of(text), has(hint));
  CHECK_THAT(refusal_of("def main = nothing_like_it"), !has("note"));
}

TEST_CASE("an unreachable clause is a warning") {
  const Shell shell;
  shell.write("a.t",
              "def f (x : a) | z => x | succ n => x\ndef g | 0, _ => 1 | n + 1, _ => 2 | _, 0 => "
              "3\ndef main = f succ 0 (f 1 0)");
  const Outcome outcome = shell.run("ctc run a.t 2>&1 | grep -v '^ '");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, Matches("a.t:1:26: warning: this clause is unreachable.*zero is written "
                                  "`0`\na.t:2:37: warning: .*does\n2\n"));
}

}  // namespace
}  // namespace ctc::testing
