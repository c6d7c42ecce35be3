// Random programs with data through derivations, both translations and the encoding, against the
// reference evaluator.
#include <algorithm>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/random_data.hpp"
#include "support/trial.hpp"
#include "translate/encode/encode.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::testing {
namespace {

Trial round_trip_trial(Choices& choices, System system) {
  const std::string text = random_data_program(choices, {.system = system});
  return {text, system, {{0, 0}, {1, 1}, {2, 3}, {4, 3}}};
}

/// Without sharing some results take too long. Returns how many values were compared.
std::size_t compare_affordable(const Trial& trial, const std::string& what,
                               const core::Program& result, System system, unsigned level) {
  const std::string printed = frontend::print_source(result);
  const std::string both = trial.text + "\nas\n" + printed;
  const Checked again = checked(printed, system);
  expect_same(what + " level", std::to_string(std::max(again.level, level)), std::to_string(level),
              both);
  std::size_t compared = 0;
  for (const Numbers& tuple : trial.tuples) {
    const auto value =
        value_within(again.program, tuple, {.steps = 400'000, .number_bits = 1U << 20U});
    if (!value) continue;
    expect_same(what, *value, value_within(trial.source.program, tuple, {}).value_or(""), both);
    ++compared;
  }
  return compared;
}

TEST_CASE("random programs with data have closed derivations", "[random]") {
  CHECK(counterexample({100, 15}, [](Choices& choices) {
          const System system = choices.among({System::T, System::CT});
          const Trial trial = round_trip_trial(choices, system);
          const auto& [program, standard, level] = trial.source;
          const Checked closed = checked(derivation_of(program, system), system);
          std::size_t compared = 0;
          for (const Numbers& tuple : trial.tuples) {
            // Spelled out, the prelude counts in unary, so only small values are in reach.
            const auto value = value_within(closed.program, tuple, affordable);
            if (!value) continue;
            expect_same("the derivation", *value, value_within(program, tuple, {}).value_or(""),
                        trial.text);
            compared += 1;
          }
          return compared;
        }) == "");
}

TEST_CASE("random programs with data go up and come down again at their level", "[random]") {
  CHECK(counterexample({150, 800}, [](Choices& choices) {
          const Trial trial = round_trip_trial(choices, System::CT);
          const auto& [program, standard, level] = trial.source;
          const Checked raised = trial.expect_faithful(
              "raising", {translate::raise(program, standard.budget), level + 1}, System::T);
          return trial.tuples.size() +
                 compare_affordable(
                     trial, "lowering again",
                     translate::lower(raised.program, level, standard.budget).program, System::CT,
                     level);
        }) == "");
}

TEST_CASE("encoding keeps the values of random programs with data", "[random]") {
  CHECK(counterexample({80, 150}, [](Choices& choices) {
          const System system = choices.among({System::T, System::CT});
          const Trial trial = round_trip_trial(choices, system);
          const auto& [program, standard, level] = trial.source;
          return compare_affordable(
              trial, "encoding", translate::encode(program, system, level, standard.budget).program,
              system, system == System::T ? std::max(level, 1U) : level);
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
