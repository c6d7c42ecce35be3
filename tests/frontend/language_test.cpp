#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("terms mean what the language says") {
  const auto [term, value] = GENERATE(table<const char*, const char*>({
      {"1 + 2 * 3 ^ 2", "19"},
      {"2 ^ 3 ^ 2", "512"},
      {"10 - 3 - 2", "5"},
      {"100 / 10 / 5 % 3", "2"},
      {"1 || 0 && 0", "1"},
      {"1 + 1 == 2 && 2 < 3", "1"},
      {"(1 ≠ 2) + (2 ≤ 2) + (3 ≥ 4) + (4 > 3)", "3"},
      {"1 + if 0 then 10 else 20 + 300", "321"},
      {"2 * let x = 3 in x + 1", "8"},
      {"010", "10"},
      {"S (suc (succ 0))", "3"},
      {"(\\x y. x - y) 5 2 + (λx y. y) 0 10 + (\\x : N. x) 100", "113"},
      {"(λf : ℕ → Nat. f 1) (fun (x : nat) ⇒ x + 1)", "2"},
      {"let twice (f : N -> N) x : N := f (f x) in twice (add 3) 1", "7"},
      {"let x = 1 in let x = x + 1 in x", "2"},
      {"let α₁' = 2 in let 数 = 3 in α₁' * 数", "6"},
      {"let caf\u00E9 = 2 in cafe\u0301", "2"},
      {"rec 1 mul 0 + rec 0 add 5", "11"},
      {"(fun r => r 2 (fun _ y => y * y) 3) rec", "256"},
      {"let from_one = rec 1 in from_one (fun _ r => 2 * r) 5", "32"},
      {"rec 4 { 0 => 1 | succ k with r => r * (k + 1) }", "24"},
      {"rec 3 { z => succ | s(k) with f => fun x => f (f x) } 0", "8"},
      {"rec (1 + 1) { Z => 5 | S(_) with r => S r }", "7"},
      {"match 5 with | 0 => 0 | succ (succ n) + 1 => n | _ => 9 end", "2"},
      {"match 1, 2 with | 0, _ => 1 | _, 2 => 2 | 1, _ => 3 | _, _ => 4 end", "2"},
      {"match succ, 0 with | f, 0 => f | f, _ => fun x => x end 4", "5"},
      {"match 10 ^ 30 with | 1000000000000000000000000000000 => 1 | _ => 0 end", "1"},
      {"match 1000005 with | 7 => 0 | n + 1000000 => n | _ => 1 end", "5"},
      {"match 999 with | 7 => 0 | n + 1000000 => n | n + 2 => n | _ => 1 end", "997"},
      {"match 0, 2 ^ 2 ^ 70 with | 0, _ => 1 | _, 0 => 2 | _, _ => 3 end", "1"},
      {"(succ : N -> N) (1 : N)  # a comment\n -- and another", "2"},
  }));
  INFO(term);
  CHECK(value_of(std::string("def main = ") + term) == value);
}

TEST_CASE("definitions stand in any order and main is the entry") {
  CHECK(value_of("def main = f 1 def f x = g x + 1 def g x = x * 10") == "11");
  CHECK(value_of("def first = 1 def last = 2") == "2");
  CHECK(value_of("def f (k : N) : N -> N | 0 => k | n + 1 => n  def main = f 5 0 + f 5 3") == "7");
}

TEST_CASE("a definition hides a prelude name but not an operator") {
  CHECK(value_of("def add x y = 100 def main = add 1 2 + 3") == "103");
  CHECK(value_of("def and x = x def main = and 2 && 3") == "1");
}

TEST_CASE("what nothing constrains is N and uses constrain") {
  const auto type_of = [](const std::string& text) {
    const core::Program program = checked(text).program;
    return to_string(program.definitions[program.entry].type);
  };
  CHECK(type_of("def main f x = f x") == "(N -> N) -> N -> N");
  CHECK(type_of("def main x = x  def user = main succ 0") == "(N -> N) -> N -> N");
  CHECK(type_of("def main (x : a) (y : b) = x  def user = main succ 0 0") == "N -> N -> N");
}

TEST_CASE("a schema is copied for each type at which it is used") {
  CHECK(value_of("def same (x : a) = x  def main = same same same succ (same 1)") == "2");
  CHECK(value_of("def const (x : a) y = x  def main = const succ 0 (const 1 0)") == "2");
  CHECK(value_of("def times (f : a -> a) (x : a) | 0 => x | n + 1 => f (times f x n)\n"
                 "def main = times (fun g y => g (g y)) succ 3 (times succ 0 2)",
                 {}, System::CT) == "10");
}

TEST_CASE("the level of T is that of the recursors reached") {
  CHECK(checked("def main n = if n then succ else pred").level == 0);
  CHECK(checked("def main n = iter succ n 0").level == 0);
  CHECK(checked("def main n = iter (fun f x => f (f x)) n succ").level == 1);
  CHECK(checked("def unused = rec succ (fun _ f => f)  def main n = n + 1").level == 0);
}

TEST_CASE("the level of CT is that of every sequent") {
  const auto level = [](const std::string& text) { return checked(text, System::CT).level; };
  CHECK(level("def main n = rec 0 (fun k r => r + k) n") == 0);
  CHECK(level("def main | 0 => succ | n + 1 => fun y => main n y") == 0);
  CHECK(level("def main n = iter succ n 0") == 1);
  CHECK(level("def main n = rec succ (fun _ f => f) n 0") == 1);
  CHECK(level("def main (f : (N -> N) -> N) = f succ") == 2);
}

TEST_CASE("ordinary files read as the clean one does") {
  using namespace std::string_literals;
  const auto utf16 = [](const std::u16string& text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : u"\uFEFF" + text) {
      for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
        bytes += static_cast<char>(unit >> shift);
    }
    return bytes;
  };
  for (const std::string& text :
       {"\xEF\xBB\xBF"
        "def main = 7"s,
        "-- note\r\ndef main =\r\n7\r\n"s, "-- note\rdef main = 7\r"s, "def\tmain\u00A0=\u202F7"s,
        "-- G\xF6"
        "del \x93\ndef main = 7"s,
        utf16(u"-- ö\r\ndef 𝑥 = 7 def main = 𝑥", false), utf16(u"def main = (λx. x) 7", true)}) {
    CHECK(value_of(text) == "7");
  }
}

}  // namespace
}  // namespace ctc::testing
