// Random programs through every pass, against the reference evaluator.
#include <algorithm>
#include <array>
#include <optional>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_ct.hpp"
#include "support/random_t.hpp"
#include "support/trial.hpp"
#include "translate/lower/lower.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

using core::Program;

Trial random_t_trial(Choices& choices) {
  const std::string text = random_t_program(choices);
  return {text, System::T, edge_tuples(choices, 2)};
}

TEST_CASE("native code agrees with the evaluator on random programs of T") {
  std::size_t compared = 0;
  const std::string failure = counterexample(250, [&](Choices& choices) {
    const Trial trial = random_t_trial(choices);
    trial.expect_native_agrees(trial.source);
    compared += trial.tuples.size();
  });
  CHECK(failure == "");
  CHECK(compared > 1000);
}

TEST_CASE("native code agrees with the evaluator on random programs of CT and on them raised") {
  CHECK(counterexample(40, [](Choices& choices) {
          const std::string text = random_ct_program(choices);
          const Trial trial(text, System::CT, small_tuples(choices, random_ct_arity));
          trial.expect_native_agrees(trial.source);
          trial.expect_native_agrees({translate::raise(trial.source.program, default_budget), {}});
        }) == "");
}

TEST_CASE("lowering and normalisation keep the values of random programs") {
  std::array<int, 4> by_level{};
  const std::string failure = counterexample(600, [&](Choices& choices) {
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
  });
  CHECK(failure == "");
  CHECK(std::ranges::min(by_level) > 10);
}

TEST_CASE("closed derivations keep the values of random programs") {
  int compared = 0;
  const std::string failure = counterexample(200, [&](Choices& choices) {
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
  });
  CHECK(failure == "");
  CHECK(compared > 500);
}

}  // namespace
}  // namespace ctc::testing
