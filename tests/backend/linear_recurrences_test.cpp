#include <string>
#include <vector>

#include "backend/closed_forms/closed_forms.hpp"
#include "backend/passes/connectives.hpp"
#include "backend/passes/saturation.hpp"
#include "core/traversal.hpp"
#include "core/well_formed.hpp"
#include "frontend/module.hpp"
#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_recurrences.hpp"
#include "support/random_t.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"
#include "translate/norms/norms.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

using backend::Skipping;

struct WithShortcuts {
  explicit WithShortcuts(const Checked& source, Skipping skipping = Skipping::WhereItPays)
      : program(backend::find_closed_forms(
            backend::saturate_calls(backend::expand_connectives(
                translate::lower_for_compilation(source.program, source.standard))),
            [this](const Note& note) {
              if (note.message.find("rounds on") != std::string::npos) ++shortcuts;
            },
            skipping)) {
    check_well_formed(program);
  }

  int shortcuts = 0;
  core::Program program;
};

/// A CT program, which may need norms: as it is compiled, and as it is translated.
struct Accepted {
  explicit Accepted(const std::string& text) {
    frontend::Sources sources;
    frontend::Module module(sources, sources.add("test", text), System::CT, {});
    module.choose_entry(std::nullopt);
    const auto by_norms = translate::verify_with_norms(module.program(), {System::CT}).by_norms;
    to_run = {by_norms ? by_norms->to_run : module.program(), {System::CT}};
    to_run.standard.allow_partial = by_norms.has_value();
    progressing = by_norms ? by_norms->with_ghosts : module.program();
  }

  [[nodiscard]] Checked raised() const {
    return checked(frontend::print_source(translate::raise(progressing, default_budget)));
  }

  [[nodiscard]] Checked read_back() const {
    return checked(derivation_of(progressing, System::CT), System::CT);
  }

  Checked to_run;
  core::Program progressing;
};

const mpz_class far_count("1000000000000000000");
constexpr core::EvaluationLimits logarithmic{.steps = 400'000, .number_bits = 1000};

/// By the doubling formulas, which the compiler does not use.
std::string fibonacci_modulo(const mpz_class& count, const mpz_class& modulus) {
  mpz_class now = 0;
  mpz_class next = 1;
  for (const char bit : count.get_str(2)) {
    const mpz_class even = now * (2 * next + modulus - now) % modulus;
    const mpz_class odd = (now * now + next * next) % modulus;
    now = bit == '1' ? odd : even;
    next = bit == '1' ? mpz_class((even + odd) % modulus) : odd;
  }
  return now.get_str() + "\n";
}

TEST_CASE("Fibonacci numbers modulo m take logarithmic time however they are written") {
  const std::string text = GENERATE(
      as<std::string>(),
      "def go m | 0, a, _ => a | n + 1, a, b => go m n b ((a + b) % m)  def f m n = go m n 0 1",
      "def f m n = rec (fun a _ => a) (fun _ go a b => go b ((a + b) % m)) n 0 1",
      "def f m n = rec (fun a _ => a) (fun _ go a b => go (b % m) (a + b)) n 0 1",
      "def f m n = fst (rec (0, 1) (fun _ p => let (a, b) = p in (b, (a + b) % m)) n)",
      "def f m n = fst (iter (fun p => (snd p, (fst p + snd p) % m)) n (0, 1))",
      "def f m n = let (a, _, _) = iter (fun (a, b, m) => (b, (a + b) % m, m)) n (0, 1, m) in a",
      "def go m | 0, (a, _) => a | n + 1, (a, b) => go m n (b, (a + b) % m)\n"
      "def f m n = go m n (0, 1)",
      "data P = P N N  def step m | P a b => P b ((a + b) % m)\n"
      "def go m | 0, p => p | n + 1, p => go m n (step m p)\n"
      "def f m n = match go m n (P 0 1) with | P a _ => a end",
      "def f m | 0 => 0 | 1 => 1 | n + 2 => (f m (n + 1) + f m n) % m",
      "def f m n = if n < 2 then n else (f m (n - 1) + f m (n - 2)) % m",
      "def f m n = if n == 0 then 0 else if n == 1 then 1 else (f m (n - 2) + f m (n - 1)) % m",
      "def go m i n a b = if i < n then go m (i + 1) n b ((a + b) % m) else a\n"
      "def f m n = go m 0 n 0 1",
      "def g m | 0 => 1 | n + 1 => (f m n + g m n) % m  def f m | 0 => 0 | n + 1 => g m n",
      "def one m | 0, a, _ => a | n + 1, a, b => two m n ((a + b) % m) b\n"
      "def two m | 0, _, b => b | n + 1, a, b => one m n a ((a + b) % m)\n"
      "def f m n = one m n 0 1",
      "def go m | 0, _, _ => 1 | n + 1, a, b => (a + go m n b ((a + b) % m)) % m\n"
      "def f m n = go m (n - 1) 0 1");
  INFO(text);
  const Accepted source(text + "\ndef main m n = f m n");
  int index = 0;
  for (const Checked& form : {source.to_run, source.raised(), source.read_back()}) {
    INFO("form " << index++);
    const WithShortcuts result(form);
    for (const char* modulus : {"1000000007", "18446744073709551557", "18446744073709551629"}) {
      for (const mpz_class& count : {far_count, mpz_class(far_count + 1), mpz_class(11)}) {
        CHECK(value_within(result.program, {mpz_class(modulus), count}, logarithmic) ==
              fibonacci_modulo(count, mpz_class(modulus)));
      }
    }
  }
}

TEST_CASE("a remainder that is taken afterwards shortens the recurrence") {
  const std::string text = GENERATE(
      as<std::string>(),
      "def go | 0, a, _ => a | n + 1, a, b => go n b (a + b)  def main m n = go n 0 1 % m",
      "def f | 0 => 0 | 1 => 1 | n + 2 => f (n + 1) + f n  def main m n = (f n + 7 * m) % m",
      "def main m n = let (a, _) = iter (fun (a, b) => (b, a + b)) n (0, 1) in a % m",
      "def main m n = fst (rec (0, 1) (fun _ p => (snd p, fst p + snd p)) n) % m",
      "def old | 0 => 0 | n + 1 => old n + young n  def young | 0 => 1 | n + 1 => old n\n"
      "def main m n = old n % m");
  INFO(text);
  const WithShortcuts result(Accepted(text).to_run);
  for (const mpz_class& count : {far_count, mpz_class(40), mpz_class(3)}) {
    CHECK(value_within(result.program, {1000000007, count}, logarithmic) ==
          fibonacci_modulo(count, 1000000007));
  }
  CHECK(value_within(result.program, {0, 100}, logarithmic) == "354224848179261915075\n");
}

TEST_CASE("a power modulo m takes logarithmic time however it is written") {
  const std::string text = GENERATE(
      as<std::string>(),
      "def g m | 0, a => a | i + 1, a => g m i (3 * a % m)  def main m n x = g m n x",
      "def g b m n a = if n == 0 then a else g b m (n - 1) (a * b % m)  def main m n x = g 3 m n x",
      "def main m n x = rec x (fun _ r => 3 * r) n % m");
  INFO(text);
  mpz_class expected;
  mpz_powm(expected.get_mpz_t(), mpz_class(3).get_mpz_t(), far_count.get_mpz_t(),
           mpz_class(1000003).get_mpz_t());
  CHECK(value_within(WithShortcuts(Accepted(text).to_run).program, {1000003, far_count, 1},
                     logarithmic) == expected.get_str() + "\n");
}

TEST_CASE("a shortcut does not compute what its loop did not") {
  const auto [term, value] = GENERATE(table<const char*, const char*>({
      // The vector is 0, or the part of it that would grow.
      {"rec (fun a _ => a) (fun _ go a b => go b (a + b)) n z z", "0"},
      {"iter (fun s => (3 * s + z) % z) n z", "0"},
      {"fst (iter (fun (a, b) => (a + b + 1, 2 * b)) n (z, z)) - n", "0"},
      {"fst (iter (fun (a, b) => (a + b, z * a + 5 * b)) n (7, z))", "7"},
      // One value of a block is 0 modulo m, and the other is not.
      {"rec (fun _ b => b) (fun _ go a b => go ((a + 9 * b) % (z + 3)) ((a + 4 * b) % (z + 3))) n "
       "0 1",
       "1"},
      // A value grows beside the one that is asked for.
      {"rec (fun a _ => a) (fun _ go a b => go (3 * a % 2) (b + b + a)) n 1 never", "1"},
      {"rec (fun a b => if z then b else a) (fun _ go a b => go (3 * a % 2) (b + b)) n 1 1", "1"},
      // An initial value is dropped, or is needed at odd counts alone.
      {"rec (fun a _ => a) (fun _ go _ b => go b (3 * b % 2)) n never 1", "1"},
      {"rec (fun a _ => a) (fun _ go a b => go b (3 * a % 2)) n 1 never", "1"},
      {"rec (fun a _ => a) (fun _ go a b => go b (3 * a % z)) n 0 1", "0"},
  }));
  INFO(term);
  const WithShortcuts result(
      checked(std::string("def never = 2 ^ 2 ^ 70  def main z n = ") + term, System::CT));
  CHECK(value_within(result.program, {0, far_count}, logarithmic) == std::string(value) + "\n");
}

TEST_CASE("recurrences of one order share their powering and small counts have none") {
  const auto definitions_for = [](int loops, const std::string& count) {
    std::string text;
    std::string sum = "0";
    for (int index = 0; index < loops; ++index) {
      const std::string name = "f" + std::to_string(index);
      text += "def " + name + " n = rec (fun a _ => a) (fun _ go a b => go b ((a + " +
              std::to_string(index + 1) + " * b) % 1000003)) n 0 1\n";
      sum += " + " + name + " " + count;
    }
    return reachable_definitions(WithShortcuts(checked(text + "def main (n : N) = " + sum)).program)
        .size();
  };
  const std::size_t with_none = definitions_for(5, "0");
  CHECK(definitions_for(5, "(n % 100)") == with_none);
  const std::size_t added_for_five = definitions_for(5, "n") - with_none;
  CHECK(definitions_for(9, "n") - definitions_for(9, "0") == added_for_five + 4);
}

std::vector<Numbers> recurrence_tuples(Choices& choices, bool has_stand_ins) {
  std::vector<Numbers> tuples;
  for (const int count : {0, 3, 7, 9, 10, 11, 12, 13, 14, 15, 16, 19, 22, 25, 32, 33, 47, 70}) {
    Numbers& tuple = tuples.emplace_back();
    while (tuple.size() < 3) {
      tuple.push_back(has_stand_ins ? mpz_class(choices.among({2, 0, 0, 1, 3, 4, 5, 7}))
                                    : mpz_class(random_numeral(choices)));
    }
    tuple.emplace_back(count);
  }
  return tuples;
}

/// The reference values, at the tuples where they can be afforded.
struct Expected {
  Expected(const std::string& text, const std::vector<Numbers>& candidates,
           const core::EvaluationLimits& limits = affordable)
      : source(text), context(text + "at\n") {
    for (const Numbers& tuple : candidates) {
      const auto value = value_within(source.to_run.program, tuple, limits);
      if (!value) continue;
      tuples.push_back(tuple);
      values += *value;
      for (const mpz_class& number : tuple) context += number.get_str() + " ";
      context += "\n";
    }
  }

  /// Compares values, and lengths of numbers. The comparisons count only if there is a shortcut.
  [[nodiscard]] std::size_t compare(const Checked& form) const {
    const WithShortcuts result(form, Skipping::WhereItIsRight);
    if (result.shortcuts == 0) return 0;
    const core::EvaluationLimits limits{.steps = 1'000'000,
                                        .number_bits = 8 * affordable.number_bits};
    std::string actual;
    for (const Numbers& tuple : tuples)
      actual += value_within(result.program, tuple, limits).value_or("a limit\n");
    expect_same("the shortcut", actual, values, context);
    return tuples.size();
  }

  Accepted source;
  std::string context;
  std::vector<Numbers> tuples;
  std::string values;
};

TEST_CASE("shortcuts agree with the evaluator on random recurrences and near misses", "[random]") {
  CHECK(counterexample({200, 2000}, [](Choices& choices) {
          const std::string text = random_recurrence(choices, false);
          const Expected expected(text, recurrence_tuples(choices, false));
          return expected.compare(expected.source.to_run) +
                 (choices.below(4) == 3 ? expected.compare(expected.source.raised()) : 0);
        }) == "");
}

TEST_CASE("shortcuts of random recurrences leave alone what the loops did not need", "[random]") {
  CHECK(counterexample({250, 1500}, [](Choices& choices) {
          const std::string text = random_recurrence(choices, true);
          const Expected expected(text, recurrence_tuples(choices, true));
          return expected.compare(expected.source.to_run);
        }) == "");
}

TEST_CASE("native code agrees with the evaluator on random recurrences", "[random]") {
  CHECK(counterexample({25, 100}, [](Choices& choices) {
          const std::string text = random_recurrence(choices, false);
          std::vector<Numbers> tuples;
          for (const int count : {2, 12, 13, 14, 20, 127, 128, 255, 256, 257, 800, 2500}) {
            tuples.push_back({mpz_class(random_numeral(choices)), choices.below(4),
                              mpz_class(random_numeral(choices)), count});
          }
          const Expected expected(text, tuples, {.steps = 200'000, .number_bits = 20'000});
          const Checked& source = expected.source.to_run;
          expect_same(
              "native code",
              native_values(translate::lower_for_compilation(source.program, source.standard), 1,
                            expected.tuples, {.stress = true}),
              expected.values, expected.context);
          return expected.tuples.size();
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
