#include <fmt/format.h>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_data.hpp"
#include "support/random_types.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/encode/codes.hpp"
#include "translate/encode/encode.hpp"
#include "translate/encode/pairing.hpp"

namespace ctc::testing {
namespace {

/// The encoding, as read back from its text.
Checked encoded(const Checked& source) {
  const System system = source.standard.system;
  return checked(
      frontend::print_source(
          translate::encode(source.program, system, source.level, default_budget).program),
      system);
}

core::Type entry_type_of(const Checked& source) {
  return source.program.definitions[source.program.entry].type;
}

void check_encoding(const std::string& text, System system, unsigned level) {
  INFO(text);
  const Checked source = checked(text, system);
  const Checked result = encoded(source);
  CHECK(translate::has_data(source.program));
  CHECK_FALSE(translate::has_data(result.program));
  CHECK(result.level == level);
  for (const Numbers& tuple : {Numbers{0, 0}, Numbers{2, 7}, Numbers{5, 3}})
    CHECK(evaluation_of(result.program, tuple).value == evaluation_of(source.program, tuple).value);
}

TEST_CASE("pairing is a bijection, and the same in T") {
  core::Program program;
  const translate::Pairing pairing = translate::define_pairing(program);
  const auto in_t = [&](core::DefinitionId id, const Numbers& arguments) {
    program.entry = id;
    return evaluation_of(program, arguments).number();
  };
  Numbers codes;
  for (int code = 0; code < 300; ++code) codes.emplace_back(code);
  for (const unsigned bits : {62U, 64U, 255U, 256U, 4000U}) {
    const mpz_class edge = mpz_class(1) << bits;
    for (const int less : {0, 1, 2}) {
      codes.push_back(translate::paired(edge - less, edge));
      codes.push_back(translate::paired(edge - less, 3));
    }
  }
  for (const mpz_class& code : codes) {
    const auto [first, second] = translate::unpaired(code);
    CHECK(translate::paired(first, second) == code);
    CHECK(in_t(pairing.pair, {first, second}) == code);
    CHECK(in_t(pairing.first, {code}) == first);
    CHECK(in_t(pairing.second, {code}) == second);
  }
}

TEST_CASE("a code is linear in its value, whatever the shape of the tree") {
  const auto bits_per_node = [](const std::string& grow, int rounds) {
    const Checked source = checked(
        "data Tree = Leaf | Node Tree Tree\n"
        "def main n = iter (fun t => " +
        grow + ") n Leaf");
    const core::Type tree = entry_type_of(source).result();
    const core::Datum value = evaluation_of(source.program, {rounds}).value;
    const mpz_class code = translate::code_of(tree, value);
    CHECK(translate::datum_of(tree, code) == value);
    CHECK(evaluation_of(encoded(source).program, {rounds}).number() == code);
    return mpz_sizeinbase(code.get_mpz_t(), 2) / value.size();
  };
  CHECK(bits_per_node("Node t Leaf", 2000) < 4);
  CHECK(bits_per_node("Node Leaf t", 2000) < 4);
  CHECK(bits_per_node("Node (Node Leaf t) (Node Leaf Leaf)", 1000) < 4);
  CHECK(bits_per_node("Node (Node t Leaf) t", 11) < 8);
}

TEST_CASE("mutual, nested and phantom types are encoded, with their sizes") {
  check_encoding(R"(
    data Phantom a = Ph N | Again (Phantom a)
    data A = A0 | A1 | A2 (B * N) | A3 A N A
    data B = B1 (List (A * (A * N))) | B2 A N
    data Colour = Red | Green | Blue
    def grown n = rec A1 (fun i r => if i % 2 then A3 r i A0 else A2 (B1 [(r, (A1, i))], 4)) n
    def phantom n : Phantom (N -> N) = iter Again n (Ph 3)
    def worth | Red => 1 | Green => 20 | Blue => 300
    def main n x = 1000 * size (grown n) + size (phantom x) + size ((n, x, (n, [x])), Green)
      + sum (map worth [Red, Blue, Green]) + size (B2 (grown x) 2))",
                 System::T, 1);
}

TEST_CASE("functions of several types, on and into data, share one table") {
  check_encoding(R"(
    data Op = Un (N -> N) | Bin (N -> N -> N) N | On (List N -> List N) | Nest (N -> List (N -> N))
    def use o x = match o with
      | Un f => f x | Bin g k => g x k + g k 1 | On h => sum (h [x, 2])
      | Nest m => foldr (fun f r => f r) x (m x) end
    def op i = match i % 4 with
      | 0 => Un (add i) | 1 => Bin (fun a b => 2 * a + b) i | 2 => On (fun xs => i :: xs)
      | _ => Nest (fun k => [add k, mul 2]) end
    def main n x = let ops = rec [] (fun i r => op i :: r) n in foldr use x ops + size ops)",
                 System::T, 1);
}

TEST_CASE("CT is encoded at its own level") {
  check_encoding(R"(
    def merge | [], ys => ys | x :: xs, ys => x :: merge ys xs
    def digits | [] => 0 | x :: xs => x + 10 * digits xs
    def main n x = digits (merge (range 0 n) (range 1 x)))",
                 System::CT, 0);
  check_encoding(R"(
    data Rose a = Rose a (List (Rose a))
    def grow | 0 => Rose succ [] | n + 1 => Rose (add n) [grow n, Rose (mul 2) []]
    def forest x | [] => x | t :: ts => tree (forest x ts) t
    def tree x | Rose f ts => f (forest x ts)
    def main n x = tree x (grow n) + size (grow n))",
                 System::CT, 1);
}

TEST_CASE("a program with no data is encoded as itself") {
  const Shell shell;
  CHECK(shell.output("ctc encode samples/ackermann.ct") ==
        shell.output("ctc lower samples/ackermann.ct"));
  CHECK(encoded(checked("def main n = rec 0 (fun _ r => r + 2) n")).level == 0);
}

TEST_CASE("an encoded entry maps codes to codes", "[random]") {
  CHECK(counterexample({120, 200}, [](Choices& choices) {
          const System system = choices.among({System::T, System::CT});
          const std::string text =
              random_data_program(choices, {.system = system, .has_data_entry = true});
          const Checked source = checked(text, system);
          const Checked result = encoded(source);
          const core::Type type = entry_type_of(source);
          const unsigned level = std::max(source.level, system == System::T ? 1U : 0U);
          expect_same("level", std::to_string(std::max(result.level, level)), std::to_string(level),
                      text);
          expect_same("data", translate::has_data(result.program) ? "some" : "none", "none", text);
          std::size_t count = 0;
          for (int attempt = 0; attempt < 3; attempt += 1) {
            core::Datum arguments;
            Numbers codes;
            for (const core::Type parameter : type.parameters()) {
              const core::Datum datum = random_datum(choices, parameter, 3);
              arguments.insert(arguments.end(), datum.begin(), datum.end());
              codes.push_back(translate::code_of(parameter, datum));
            }
            if (!value_within(source.program, arguments, affordable)) continue;
            const auto code = value_within(result.program, codes, {.steps = 3'000'000});
            if (!code) continue;
            const core::Datum value = evaluation_of(source.program, arguments).value;
            expect_same("code", *code, translate::code_of(type.result(), value).get_str() + "\n",
                        text);
            count += 1;
          }
          return count;
        }) == "");
}

TEST_CASE("encoded sorting compiles, from T and from CT") {
  const Shell shell;
  const std::string main =
      "def main n = sum (zip_with mul (range 0 n) (sort (map (fun i => i * 7919 % 1000) (range 0 "
      "n))))\n";
  shell.write("sort.t", source_file("tests/cases/insertion_sort.t") + main);
  shell.write("sort.ct",
              "def insert x | [] => [x] | y :: ys => if x <= y then x :: y :: ys else y :: insert "
              "x ys\ndef sort | [] => [] | x :: xs => insert x (sort xs)\n" +
                  main);
  const std::string expected = shell.output("ctc run --interpret sort.t 50");
  CHECK(expected.size() == 7);
  CHECK(shell.output("ctc encode sort.t | ctc run - 50") == expected);
  CHECK(shell.output("ctc encode sort.ct | ctc run - 50") == expected);
}

TEST_CASE("an encoded entry comes with the constructors of its arguments") {
  const Shell shell;
  for (const char* file : {"sum.t", "sum.ct"}) {
    shell.write(file,
                "data E = Lit N | Two E E\n"
                "def total (e : E) = rec e { Lit n => n | Two _ _ with a b => a + b }");
    CHECK(shell.output(fmt::format("ctc encode {} | ctc run --interpret - 'two (lit 3) (lit 4)'",
                                   file)) == "7\n");
  }
}

TEST_CASE("the legend gives each constructor of an entry's data") {
  const Checked source = checked(
      "data E = Lit N | Hole | If E E E\n"
      "def f (p : E * N) (fs : List (N -> N)) = 0");
  CHECK(translate::legend_of(source.program.definitions[source.program.entry]) ==
        "-- This encodes f : E * N -> List (N -> N) -> N, where\n"
        "--   Hole is 0\n"
        "--   Lit x1 is x1 * 2 + 1\n"
        "--   If x1 x2 x3 is pair x1 (pair x2 x3) * 2 + 2\n"
        "--   (x1, x2) is pair x1 x2\n"
        "--   List (N -> N) is a table of the type N -> N -> N\n\n");
}

TEST_CASE("the paper's own forms are of the encoded program") {
  const Shell shell;
  for (const char* command :
       {"encode --derivation", "show --primitive", "show --as ski", "normalize --primitive"}) {
    CHECK(shell.output(fmt::format("ctc {} cases/insertion_sort.t | ctc check - | tail -n 1",
                                   command)) == "sort : N -> N  (T_1)\n");
  }
  CHECK(shell.output("ctc lower --primitive cases/insertion_sort.t | ctc check") ==
        "sort : N -> N  (CT_0)\n");
  shell.write("loop.ct", "def f (xs : List N) : N = f xs");
  const Outcome partial = shell.run("ctc show --primitive --allow-partial loop.ct");
  CHECK(partial.status == 1);
  CHECK_THAT(partial.err, has("progress"));
}

TEST_CASE("a trace with data ends in its value, by every strategy") {
  const Shell shell;
  shell.write("size.t", "def f (xs : List N) = (size (succ, xs), map succ xs)");
  for (const std::string strategy : {"outermost", "innermost", "random"}) {
    const auto last = [&](const std::string& words) {
      return shell.output(fmt::format("ctc trace --strategy {} {} | tail -n 1", strategy, words));
    };
    CHECK(last("cases/insertion_sort.t '[2, 1]'") == "[1, 2]\n");
    CHECK(last("cases/merge.ct '[0, 2]' 'tail [0, 1]'") == "[0, 1, 2]\n");
    CHECK(last("size.t '[3]'") == "(6, [4])\n");
  }
}

TEST_CASE("equiv and modulus say what they cannot do with data") {
  const Shell shell;
  const Outcome compared = shell.run("ctc equiv cases/merge.ct cases/merge.ct");
  CHECK(compared.status == 1);
  CHECK_THAT(compared.err, has("`merge` uses data") && has("ctc encode"));
  shell.write("f.t",
              "def on_lists (f : List N -> N) = f []\n"
              "def main (f : N -> N) (xs : List N) = sum (map f xs)");
  CHECK_THAT(shell.output("ctc modulus f.t succ '[4, 1]'"),
             has("value: 7\n") && has("modulus: 5\n"));
  const Outcome probed = shell.run("ctc modulus f.t --entry on_lists length");
  CHECK(probed.status == 1);
  CHECK_THAT(probed.err, has("functions on numbers"));
}

}  // namespace
}  // namespace ctc::testing
