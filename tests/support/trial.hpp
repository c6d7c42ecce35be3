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

/// The value and a newline, unless the evaluator passes a limit.
[[nodiscard]] std::optional<std::string> value_within(const core::Program& program,
                                                      const Numbers& tuple,
                                                      const core::EvaluationLimits& limits);

[[nodiscard]] std::vector<Numbers> small_tuples(Choices& choices, std::size_t arity);

/// Some of the numbers are close to powers of two.
[[nodiscard]] std::vector<Numbers> edge_tuples(Choices& choices, std::size_t arity);

struct Trial {
  /// Keeps the candidates at which the program is affordable.
  Trial(std::string program, System system, const std::vector<Numbers>& candidates);

  /// Reads a translation back from its text, and checks its level and values.
  Checked expect_faithful(const std::string& what, const translate::Translation& result,
                          System system) const;

  /// Checks the program's native code, with and without each kind of optimisation.
  void expect_native_agrees(const Checked& version) const;

  std::string text;
  Checked source;
  std::vector<Numbers> tuples;
  std::string values;
};

}  // namespace ctc::testing
