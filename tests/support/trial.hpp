// A random program beside its reference values, against which translations and code are compared.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/programs.hpp"
#include "support/property.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::testing {

inline constexpr core::EvaluationLimits affordable{.steps = 20'000, .number_bits = 20'000};

inline constexpr core::EvaluationLimits thousands_of_rounds{.steps = 600'000,
                                                            .number_bits = 20'000};

/// The value and a newline, unless the evaluator passes a limit.
[[nodiscard]] std::optional<std::string> value_within(const core::Program& program,
                                                      const Numbers& tuple,
                                                      const core::EvaluationLimits& limits);

[[nodiscard]] std::vector<Numbers> small_tuples(Choices& choices, std::size_t arity);

/// Some of the numbers are close to powers of two.
[[nodiscard]] std::vector<Numbers> edge_tuples(Choices& choices, std::size_t arity);

struct Trial {
  /// Keeps the candidates at which the evaluator stays within `limits`. The checks count only
  /// those, so a property that drops too many falls short of its least number of comparisons.
  Trial(std::string program, System system, const std::vector<Numbers>& candidates,
        const core::EvaluationLimits& limits = affordable);

  /// Reads a translation back from its text, and checks its level and values.
  Checked expect_faithful(const std::string& what, const translate::Translation& result,
                          System system) const;

  // These compare values, work and memory with the evaluator's, and return how often they did.

  /// The program as each of the back end's passes leaves it, in the evaluator.
  [[nodiscard]] std::size_t compare_passes(const core::Program& lowered) const;

  /// Native code made one way.
  [[nodiscard]] std::size_t compare_native(const std::string& what, const core::Program& lowered,
                                           unsigned optimisation,
                                           const backend::Settings& settings) const;

  /// Native code with and without each kind of optimisation, mostly under stress.
  [[nodiscard]] std::size_t compare_native() const;

  std::string text;
  Checked source;
  std::vector<Numbers> tuples;
  std::string values;
  std::vector<Allowance> allowances;
};

}  // namespace ctc::testing
