#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a refusal gives the place and the reason") {
  const auto [text, place, message] = GENERATE(table<const char*, const char*, const char*>({
      {"", "1:1", "no definition"},
      {"main = 1", "1:1", "expected `def`"},
      {"def main = (1\n\n", "1:14", "expected `)`"},
      {"def main = 1 +", "1:15", "expected a term, but found the end"},
      {"def end = 1", "1:5", "the keyword `end`"},
      {"def main = 1 < 2 < 3", "1:18", "do not chain"},
      {"def main = 1 $ 2", "1:14", "unexpected character `$`"},
      {"def main = 0x10", "1:13", "decimal digits only"},
      {"def m\xE4in = 1", "1:6", "not UTF-8"},
      {"import \"a\ndef main = 1", "1:8", "no closing"},
      {"def main = match 1 with | _ => 1", "1:33", "expected `end`"},
      {"def f | 0, 0 => 1 | n => 2", "1:21", "has 1 pattern, but should have 2"},
      {"def main = nope", "1:12", "unknown name `nope`"},
      {"def main _ = _", "1:14", "binds nothing"},
      {"def main = and 1 1", "1:12", "unknown name `and`"},
      {"def main = let f x = f x in 1", "1:22", "unknown name `f`"},
      {"def f = 1\ndef f = 2", "2:5", "defined twice"},
      {"def f | x, x => x", "1:12", "bound twice"},
      {"def f (x : Int) = x", "1:12", "unknown type `Int`"},
      {"def main = 1 + succ", "1:16", "has type `N -> N`, where type `N` is expected"},
      {"def main (n : N) = n 1", "1:22", "`n` has type `N`, so it cannot take this argument"},
      {"def main : N = fun x => x", "1:20", "makes a function"},
      {"def main x = x x", "1:16", "no finite type"},
      {"def main (x : a) : b = x", "1:24", "has type `a`, where type `b`"},
      {"def main (x : a) = x + 1", "1:20", "has type `a`, where type `N`"},
      {"def same x = x def main (y : a) = same y", "1:40", "only if its own annotations have one"},
      {"def main = match succ with | 0 => 1 | _ => 2 end", "1:30", "this pattern"},
      {"def main n = rec 0 n succ", "1:22", "`rec base step n`"},
      {"def f | 0 => 0 | n + 2 => n", "1:5", "no clause fits `1`"},
      {"def f | 0, _ => 0 | _, 0 => 0 | 1, 1 => 0", "1:5", "no clause fits `1, 2`"},
      {"def f x = match x with | n + 1000000 => n | 0 => 0 end", "1:11", "no clause fits `1`"},
      {"def f x = g x\ndef g x = f x", "1:11", "`f` reaches itself by name through `g`"},
      {"derivation d { a : => N by zero a : => N by zero }", "1:33", "used twice"},
  }));
  INFO(text);
  CHECK_THAT(refusal_of(text),
             StartsWith(std::string("test:") + place + ": error: ") && has(message));
}

TEST_CASE("a diagnostic shows the line and counts columns in characters") {
  CHECK(refusal_of("def one = 1\r\n\tdef α = λx. β\r\n") ==
        "test:2:14: error: unknown name `β`\n"
        "  2 |  def α = λx. β\n"
        "    |              ^\n");
}

TEST_CASE("a very long line is quoted in part") {
  const std::string message =
      refusal_of("def main = " + std::string(5000, ' ') + "nope" + std::string(5000, ' '));
  CHECK_THAT(message, StartsWith("test:1:5012:"));
  CHECK(message.size() < 500);
}

}  // namespace
}  // namespace ctc::testing
