#include "support/trial.hpp"

#include <algorithm>

#include "frontend/printing/source_printer.hpp"
#include "support/random_t.hpp"

namespace ctc::testing {

std::optional<std::string> value_within(const core::Program& program, const Numbers& tuple,
                                        const core::EvaluationLimits& limits) {
  try {
    return evaluation_of(program, tuple, limits).value.get_str() + "\n";
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::vector<Numbers> small_tuples(Choices& choices, std::size_t arity) {
  std::vector<Numbers> tuples(12);
  for (std::size_t index = 0; index < tuples.size(); ++index) {
    while (tuples[index].size() < arity) tuples[index].emplace_back((index / 3) + choices.below(4));
  }
  return tuples;
}

std::vector<Numbers> edge_tuples(Choices& choices, std::size_t arity) {
  std::vector<Numbers> tuples(6);
  for (std::size_t index = 0; index < tuples.size(); ++index) {
    while (tuples[index].size() < arity) tuples[index].emplace_back(random_numeral(choices));
    tuples[index].front() += index;
  }
  return tuples;
}

Trial::Trial(std::string program, System system, const std::vector<Numbers>& candidates)
    : text(std::move(program)), source(checked(text, system)) {
  for (const Numbers& tuple : candidates) {
    if (const auto value = value_within(source.program, tuple, affordable)) {
      tuples.push_back(tuple);
      values += *value;
    }
  }
}

Checked Trial::expect_faithful(const std::string& what, const translate::Translation& result,
                               System system) const {
  const std::string printed = frontend::print_source(result.program);
  const std::string both = text + "\nas\n" + printed;
  Checked again = checked(printed, system);
  expect_same(what + " level", std::to_string(std::max(again.level, result.level)),
              std::to_string(result.level), both);
  std::string actual;
  for (const Numbers& tuple : tuples)
    actual += value_within(again.program, tuple, {}).value_or("a limit\n");
  expect_same(what, actual, values, both);
  return again;
}

void Trial::expect_native_agrees(const Checked& version) const {
  const core::Program lowered = translate::lower_for_compilation(version.program, version.standard);
  expect_same("-O0", native_values(lowered, 0, tuples), values, text);
  expect_same("the general version", native_values(lowered, 0, tuples, {.disabled = {"words"}}),
              values, text);
  expect_same("-O2", native_values(lowered, 2, tuples), values, text);
  expect_same("closures",
              native_values(translate::with_closures(version.program, version.standard), 0, tuples),
              values, text);
}

}  // namespace ctc::testing
