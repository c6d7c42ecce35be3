// Programs that need norms: which are accepted, what they then compute, and what is said of them.
#include "translate/norms/norms.hpp"

#include <fmt/format.h>

#include <regex>

#include "frontend/diagnostic.hpp"
#include "frontend/module.hpp"
#include "frontend/printing/source_printer.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/random_guards.hpp"
#include "support/random_types.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

struct Judged {
  core::Program written;
  std::optional<translate::Acceptance> acceptance{};
  std::string refusal{};
};

Judged judged_with_norms(const std::string& text) {
  frontend::Sources sources;
  frontend::Module module(sources, sources.add("test", text), System::CT, {});
  module.choose_entry(std::nullopt);
  Judged judged{module.program()};
  try {
    judged.acceptance = translate::verify_with_norms(judged.written, {System::CT});
  } catch (const Error& error) {
    if (error.failure != Failure::Refused) throw std::runtime_error(render(sources, error) + text);
    judged.refusal = render(sources, error);
  } catch (const std::logic_error& fault) {
    throw std::runtime_error(fault.what() + (", for\n" + text));
  }
  return judged;
}

/// The program to run, the one with ghosts, and that raised and read back at its promised level.
std::vector<core::Program> forms_of(const Judged& judged, const std::string& text) {
  const auto& [levels, by_norms] = *judged.acceptance;
  if (!by_norms) return {};
  const Checked raised =
      checked(frontend::print_source(translate::raise(by_norms->with_ghosts, default_budget)));
  expect_same("raising one level at most",
              raised.level <= levels[judged.written.entry] + 1 ? "yes" : "no", "yes", text);
  return {by_norms->to_run, by_norms->with_ghosts, raised.program};
}

/// With numbers below 13, so that most runs are short.
core::Datum small_arguments(core::Type type, std::uint8_t seed) {
  std::vector<std::uint8_t> bytes(500);
  for (std::size_t index = 0; index < bytes.size(); ++index)
    bytes[index] = static_cast<std::uint8_t>(((index + seed) * (index + 7) * 73) % 251);
  Choices choices(bytes);
  core::Datum arguments;
  for (const core::Type parameter : type.parameters()) {
    for (const mpz_class& item : random_datum(choices, parameter))
      arguments.emplace_back(item % 13);
  }
  return arguments;
}

TEST_CASE(
    "programs from the textbooks are accepted, and keep their values with ghosts and raised") {
  std::size_t compared = 0;
  for (const std::string& text : recursive_programs_in("terminating.txt")) {
    INFO(text);
    const Judged judged = judged_with_norms(text);
    CHECK(judged.refusal == "");
    const core::Type type = judged.written.definitions[judged.written.entry].type;
    if (!judged.acceptance) continue;
    const std::vector<core::Program> forms = forms_of(judged, text);
    for (std::uint8_t seed = 0; seed < 8 && type.level() <= 1; ++seed) {
      const core::Datum arguments = small_arguments(type, seed);
      if (!value_within(judged.written, arguments, affordable)) continue;
      for (const core::Program& form : forms) {
        CHECK(evaluation_of(form, arguments).value ==
              evaluation_of(judged.written, arguments).value);
        ++compared;
      }
    }
  }
  CHECK(compared > 2000);
}

TEST_CASE("near misses are refused") {
  const std::vector<std::string> programs = recursive_programs_in("looping.txt");
  CHECK(programs.size() > 40);
  for (const std::string& text : programs) {
    INFO(text);
    CHECK_THAT(judged_with_norms(text).refusal, has("does not progress"));
  }
}

/// Whether the evaluator ends. Numbers that grow too long say nothing either way.
std::optional<bool> ends(const core::Program& program, const Numbers& arguments) {
  try {
    static_cast<void>(
        evaluation_of(program, arguments, {.steps = 2'000'000, .number_bits = 4'000}));
    return true;
  } catch (const Error& error) {
    return std::string_view(error.what()).ends_with("steps") ? std::optional(false) : std::nullopt;
  }
}

std::size_t compare_on_small_inputs(const Judged& judged, const std::string& text) {
  const std::vector<core::Program> forms = forms_of(judged, text);
  std::size_t compared = 0;
  for (int inputs = 0; inputs < 6 * 6 * 3; ++inputs) {
    const Numbers tuple{inputs % 6, inputs / 6 % 6, inputs / 36};
    const std::string place = fmt::format("at {} {} {}, ", inputs % 6, inputs / 6 % 6, inputs / 36);
    const std::optional<bool> has_value = ends(judged.written, tuple);
    if (!has_value) continue;
    expect_same(place + "an accepted program", *has_value ? "ends" : "loops", "ends", text);
    const auto expected = value_within(judged.written, tuple, {});
    for (const core::Program& form : forms) {
      expect_same(place + "a form of it", value_within(form, tuple, {}).value_or(""), *expected,
                  text);
      ++compared;
    }
  }
  return compared;
}

TEST_CASE("random guarded loops end and raise if accepted and loop if said to", "[random]") {
  std::size_t refused = 0;
  std::size_t repeating = 0;
  CHECK(
      counterexample({120, 12'000}, [&](Choices& choices) -> std::size_t {
        const std::string text = random_guarded_program(choices);
        const Judged judged = judged_with_norms(text);
        if (judged.acceptance) return compare_on_small_inputs(judged, text);
        ++refused;
        std::smatch call;
        if (!std::regex_search(judged.refusal, call, std::regex("`([^`]*)`, so the program loops")))
          return 0;
        ++repeating;
        const core::Program shown =
            judged_with_norms(
                std::regex_replace(text, std::regex("def main.*"), "def main = " + call.str(1)))
                .written;
        expect_same(call.str(1), value_within(shown, {}, affordable) ? "ends" : "loops", "loops",
                    text);
        return 1;
      }) == "");
  CHECK(refused > 15);
  CHECK(repeating > 10);
}

TEST_CASE("a program that progresses as written needs no norms, and keeps its derivation") {
  const Shell shell;
  shell.write("plain.ct", "def f n = if n then f (n - 1) else 0");
  shell.write("hinted.ct", "def f n {measure n / 2} = if n then f (n - 1) else 0");
  CHECK(shell.output("ctc show hinted.ct") == shell.output("ctc show --no-norms plain.ct"));
  CHECK_FALSE(judged_with_norms(source_file("samples/ackermann.ct")).acceptance->by_norms);
}

TEST_CASE("without norms every command keeps the verdict on threads") {
  const Shell shell;
  for (const char* command : {"check", "run", "compile", "lower", "raise", "normalize", "encode",
                              "show", "trace", "export --to coq"}) {
    const Outcome outcome = shell.run(fmt::format("ctc {} --no-norms samples/gcd.ct", command));
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, has("does not progress") && !has("norm "));
  }
}

TEST_CASE("an explanation gives the norm and the fact, in the source's names") {
  const Shell shell;
  const auto [file, words] = GENERATE(table<const char*, const char*>({
      {"euclid.ct", "`b` falls, since `a % b < b` where `b != 0`"},
      {"bisection.ct", "`hi - lo` falls, since `hi - mid < hi - lo` where `hi > lo + 1`"},
      {"helper_size.ct", "given `minus x y <= x`, by induction"},
      {"quicksort.ct", "`size (keep (fun y => y < x) xs) < size (x :: xs)`"},
      {"worklist.ct", "`count Tree (l :: r :: rest) < count Tree (Node l r :: rest)`"},
      {"given_measure.ct", "`40 - (2 * x + 3 * y)` falls"},
  }));
  CHECK_THAT(shell.output(std::string("ctc check --explain cases/") + file), has(words));
}

TEST_CASE("a refusal names the missing fact, and speaks of looping only with an input") {
  const auto refusal = [](const char* text) { return judged_with_norms(text).refusal; };
  CHECK_THAT(refusal("def quot x y = if x < y then 0 else 1 + quot (x - y) y"),
             has("the missing fact is `x - y < x` where `x >= y`") &&
                 has("`quot 0 0` calls `quot 0 0`, so the program loops"));
  CHECK_THAT(refusal("def f | [] => 0 | x :: xs => f (xs ++ [x])"), has("`f [0]` calls `f [0]`"));
  CHECK_THAT(refusal("def f x y = if x == y then 0 else f y x"),
             has("`f 0 1` leads to a call of `f 0 1`"));
  CHECK_THAT(refusal("def f n {measure n} = if n == 0 then 0 else f (n + 1)"),
             has("`n + 1 < n`") && !has("loops"));
  CHECK_THAT(refusal("def c n = if n < 2 then 0 else c (if n % 2 then 3 * n + 1 else n / 2)"),
             has("{measure") && !has("loops"));
  // The call that repeats is never needed.
  CHECK_THAT(refusal("def k a b = a def f x y = if x then k 0 (f x y) else 1"), !has("loops"));
  CHECK_THAT(refusal("def f x y = if x then f 0 (f x y) else 1"), !has("loops"));
}

TEST_CASE("the search for norms has a budget, for each group") {
  const Shell shell;
  const Outcome outcome = shell.run("ctc check --budget 3000 cases/mergesort.ct");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("the search for norms passed its limit of 3000 steps"));
  std::string many;
  for (int index = 0; index < 100; ++index)
    many += fmt::format("def gcd{0} a b = if b == 0 then a else gcd{0} b (a % b)\n", index);
  shell.write("many.ct", many);
  CHECK(shell.run("ctc check --budget 20000 many.ct").status == 0);
}

TEST_CASE("let rec is a definition that takes what it captures") {
  const Shell shell;
  shell.write("a.ct",
              "def f n m = let k = n + m in let rec go : N -> List N | 0 => [k] | i + 1 => (let "
              "rec up j = if j >= i then go i else m :: up (j + 1) in up 0) in go n");
  CHECK(shell.output("ctc check a.ct") == "f : N -> N -> List N  (CT_0)\n");
  CHECK(shell.output("ctc run a.ct 3 7") == "[7, 7, 7, 10]\n");
  CHECK(shell.output("ctc check <a.ct") == "f : N -> N -> List N  (CT_0)\n");
  CHECK_THAT(refusal_of("def f n = let rec go i = 0 in go n"),
             has("`let rec` makes a cycle, and T allows none"));
  CHECK_THAT(refusal_of("def f n = let rec go i = go i in go n", System::CT),
             has("`go` does not progress"));
  CHECK(shell.run("ctc run --interpret samples/gcd.ct 'let rec f x = f x in f 0' 1").status == 2);
  CHECK(shell.output("echo 'let rec f n = if n < 2 then n else f (n / 2) in f 9' | ctc repl") ==
        "1\n");
}

TEST_CASE("compiled code has no ghosts") {
  const Shell shell;
  CHECK_THAT(shell.run("ctc run --dump-after specialise samples/gcd.ct 4 6").err,
             has("def gcd (a : N) : N -> N") && !has("fuel"));
  CHECK_THAT(shell.output("ctc raise samples/gcd.ct"), has("rec (b + 1)"));
}

}  // namespace
}  // namespace ctc::testing
