// Random programs through every pass, against the reference evaluator.
#include <algorithm>
#include <array>
#include <optional>
#include <regex>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_closures.hpp"
#include "support/random_ct.hpp"
#include "support/random_loops.hpp"
#include "support/random_t.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"
#include "translate/lower/lower.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

using core::Program;

Trial random_t_trial(Choices& choices) {
  const std::string text = random_t_program(choices);
  return {text, System::T, edge_tuples(choices, 2)};
}

Trial long_t_trial(Choices& choices) {
  const std::string text = random_t_program(choices, 1500);
  return {text, System::T, edge_tuples(choices, 2), thousands_of_rounds};
}

Trial closure_loop_trial(Choices& choices) {
  const std::string text = random_closure_loop(choices);
  const mpz_class start(random_numeral(choices));
  return {text,
          System::CT,
          {{2, start}, {9, 1}, {60, start}, {1203, 5}, {3001, start}},
          thousands_of_rounds};
}

TEST_CASE("each pass keeps the values and costs of random programs", "[random]") {
  CHECK(counterexample({400, 4000}, [](Choices& choices) {
          const std::size_t kind = choices.below(3);
          const std::string text = kind == 0
                                       ? random_t_program(choices, 100)
                                       : (kind == 1 ? random_loops : random_closure_loop)(choices);
          const Trial trial(text, System::CT, small_tuples(choices, 2));
          return trial.compare_passes(
              translate::lower_for_compilation(trial.source.program, trial.source.standard));
        }) == "");
}

TEST_CASE("native code agrees with the evaluator on random programs of T", "[random]") {
  CHECK(counterexample({200, 3000}, [](Choices& choices) {
          return long_t_trial(choices).compare_native();
        }) == "");
}

TEST_CASE("native code agrees with the evaluator on long loops over closures", "[random]") {
  CHECK(counterexample({60, 700}, [](Choices& choices) {
          return closure_loop_trial(choices).compare_native();
        }) == "");
}

TEST_CASE("native code agrees with the evaluator on random programs of CT and on them raised",
          "[random]") {
  CHECK(counterexample({40, 2000}, [](Choices& choices) {
          const std::string text = random_ct_program(choices);
          const Trial trial(text, System::CT, small_tuples(choices, random_ct_arity));
          const Trial raised(
              frontend::print_source(translate::raise(trial.source.program, default_budget)),
              System::T, trial.tuples, {});
          expect_same("raising", raised.values, trial.values, text);
          return trial.compare_native() + raised.compare_native();
        }) == "");
}

TEST_CASE("random entries that take functions run as the evaluator says", "[random]") {
  const Shell shell;
  CHECK(counterexample({25, 40}, [&](Choices& choices) -> std::size_t {
          const auto [program, arguments] = random_functional(choices);
          const std::string applied = fmt::format("def main = entry {}", fmt::join(arguments, " "));
          const Trial trial(
              std::regex_replace(program, std::regex("def main"), "def entry") + applied, System::T,
              {{}});
          if (trial.tuples.empty()) return 0;
          shell.write("f.t", program);
          // A translation may have a copy of `iter` under that name, at one type.
          const std::string words =
              std::regex_replace(fmt::format("'{}'", fmt::join(arguments, "' '")),
                                 std::regex("iter"), "(fun f n x => rec x (fun _ r => f r) n)");
          const std::array ways{"ctc run f.t --verify-passes --stress",
                                "ctc lower f.t | ctc run - --interpret",
                                "ctc normalize f.t | ctc run - -O0"};
          for (const char* way : ways)
            expect_same(way, shell.output(fmt::format("ulimit -t 20; {} {}", way, words)),
                        trial.values, trial.text);
          return ways.size();
        }) == "");
}

TEST_CASE("lowering and normalisation keep the values of random programs", "[random]") {
  std::array<int, 4> by_level{};
  const std::string failure = counterexample({600, 6000}, [&](Choices& choices) {
    const Trial trial = random_t_trial(choices);
    const auto& [program, standard, level] = trial.source;
    ++by_level.at(std::min(level, 3U));
    const auto lowered = translate::lower(program, std::nullopt, standard.budget);
    expect_same("the level", std::to_string(lowered.level), std::to_string(std::max(level, 1U) - 1),
                trial.text);
    trial.expect_faithful("lowering", lowered, System::CT);
    trial.expect_faithful("lowering less far",
                          translate::lower(program, lowered.level + 1, standard.budget),
                          System::CT);

    const auto normal = translate::normalize(program, std::nullopt, standard.budget);
    const Checked again = trial.expect_faithful("normalisation", normal, System::T);
    // Read as CT, the level of a derivation is that of its highest type.
    const unsigned highest = checked(derivation_of(again.program, System::T), System::CT).level;
    expect_same("the highest type", std::to_string(std::max(highest, level)), std::to_string(level),
                trial.text);
    return 3 * trial.tuples.size();
  });
  CHECK(failure == "");
  CHECK(std::ranges::min(by_level) > 10);
}

TEST_CASE("closed derivations keep the values of random programs", "[random]") {
  const std::string failure = counterexample({200, 500}, [&](Choices& choices) {
    std::size_t compared = 0;
    const Trial trial = random_t_trial(choices);
    const auto& [program, standard, level] = trial.source;
    const Program lowered = translate::lower(program, std::nullopt, standard.budget).program;
    const bool primitive = choices.below(2) == 1;
    for (const Checked& closed :
         {checked(derivation_of(program, System::T, primitive)),
          checked(derivation_of(lowered, System::CT, !primitive), System::CT)}) {
      for (const Numbers& tuple : trial.tuples) {
        // Spelled out, the prelude counts in unary, so only small values are in reach.
        const auto value = value_within(closed.program, tuple, affordable);
        if (!value) continue;
        expect_same("the derivation", *value, value_within(program, tuple, {}).value_or(""),
                    trial.text);
        ++compared;
      }
    }
    return compared;
  });
  CHECK(failure == "");
}

}  // namespace
}  // namespace ctc::testing
