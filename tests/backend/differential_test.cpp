// Random programs through every pass, against the reference evaluator.
#include <algorithm>
#include <array>
#include <optional>

#include "frontend/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/property.hpp"
#include "support/random_t.hpp"
#include "translate/lower.hpp"

namespace ctc::testing {
namespace {

using kernel::Program;

constexpr kernel::EvaluationLimits affordable{.steps = 20'000, .number_bits = 20'000};

/// A random program, and its values at the tuples where the evaluator reaches one.
struct Trial {
  explicit Trial(Choices& choices) : text(random_t_program(choices)), source(checked(text)) {
    for (int count = 0; count < 6; ++count) {
      const Numbers tuple{mpz_class(random_numeral(choices)) + count,
                          mpz_class(random_numeral(choices))};
      if (const auto value = value_within(source.program, tuple, affordable)) {
        tuples.push_back(tuple);
        values += *value;
      }
    }
  }

  static std::optional<std::string> value_within(const Program& program, const Numbers& tuple,
                                                 const kernel::EvaluationLimits& limits) {
    try {
      return evaluation_of(program, tuple, limits).value.get_str() + "\n";
    } catch (const kernel::Error&) {
      return std::nullopt;
    }
  }

  /// Reads a translation back from its text, and checks its level and values.
  [[nodiscard]] Checked expect_faithful(const std::string& what,
                                        const translate::Translation& result, System system) const {
    const std::string printed = frontend::print_source(result.program);
    Checked again = checked(printed, system);
    expect_same(what + " level", std::to_string(std::max(again.level, result.level)),
                std::to_string(result.level), text);
    std::string actual;
    for (const Numbers& tuple : tuples)
      actual += value_within(again.program, tuple, {}).value_or("a limit\n");
    expect_same(what, actual, values, text + "\nas\n" + printed);
    return again;
  }

  std::string text;
  Checked source;
  std::vector<Numbers> tuples;
  std::string values;
};

TEST_CASE("native code agrees with the evaluator on random programs") {
  std::size_t compared = 0;
  const std::string failure = counterexample(250, [&](Choices& choices) {
    const Trial trial(choices);
    const auto& [program, standard, level] = trial.source;
    const Program lowered = translate::lower_for_compilation(program, standard);
    expect_same("-O0", native_values(lowered, 0, trial.tuples), trial.values, trial.text);
    expect_same("-O2", native_values(lowered, 2, trial.tuples), trial.values, trial.text);
    expect_same("closures",
                native_values(translate::with_closures(program, standard), 1, trial.tuples),
                trial.values, trial.text);
    compared += trial.tuples.size();
  });
  CHECK(failure == "");
  CHECK(compared > 1000);
}

TEST_CASE("lowering and normalisation keep the values of random programs") {
  std::array<int, 4> by_level{};
  const std::string failure = counterexample(600, [&](Choices& choices) {
    const Trial trial(choices);
    const auto& [program, standard, level] = trial.source;
    ++by_level.at(std::min(level, 3U));
    const auto lowered = translate::lower(program, std::nullopt, standard.budget);
    expect_same("the level", std::to_string(lowered.level), std::to_string(std::max(level, 1U) - 1),
                trial.text);
    static_cast<void>(trial.expect_faithful("lowering", lowered, System::CT));
    static_cast<void>(trial.expect_faithful(
        "lowering less far", translate::lower(program, lowered.level + 1, standard.budget),
        System::CT));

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
    const Trial trial(choices);
    const auto& [program, standard, level] = trial.source;
    const Program lowered = translate::lower(program, std::nullopt, standard.budget).program;
    const bool primitive = choices.below(2) == 1;
    for (const Checked& closed :
         {checked(derivation_of(program, System::T, primitive)),
          checked(derivation_of(lowered, System::CT, !primitive), System::CT)}) {
      for (const Numbers& tuple : trial.tuples) {
        // Spelled out, the prelude counts in unary, so only small values are in reach.
        const auto value = Trial::value_within(closed.program, tuple, affordable);
        if (!value) continue;
        expect_same("the derivation", *value, Trial::value_within(program, tuple, {}).value_or(""),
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
