#include "support/trial.hpp"

#include <algorithm>
#include <utility>

#include "frontend/printing/source_printer.hpp"
#include "support/random_t.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

/// The cost model's constant factors, and what a program of any size may spend besides.
Allowance allowance_for(const core::Evaluation& reference) {
  return {.work = (20 * (reference.steps + reference.limbs)) + 5'000,
          .bytes = (16 * reference.bytes) + (2U << 20U)};
}

}  // namespace

std::optional<std::string> value_within(const core::Program& program, const Numbers& tuple,
                                        const core::EvaluationLimits& limits) {
  try {
    return evaluation_of(program, tuple, limits).number().get_str() + "\n";
  } catch (const Error& error) {
    if (error.failure != Failure::Limit) throw;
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

Trial::Trial(std::string program, System system, const std::vector<Numbers>& candidates,
             const core::EvaluationLimits& limits)
    : text(std::move(program)), source(checked(text, system)) {
  for (const Numbers& tuple : candidates) {
    try {
      const core::Evaluation reference = evaluation_of(source.program, tuple, limits);
      tuples.push_back(tuple);
      values += reference.number().get_str() + "\n";
      allowances.push_back(allowance_for(reference));
    } catch (const Error& error) {
      if (error.failure != Failure::Limit) throw;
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

std::size_t Trial::compare_passes(const core::Program& lowered) const {
  std::size_t comparisons = 0;
  std::size_t terms_before = 0;
  const auto compare = [&](std::string_view pass, const core::Program& program) {
    // A pass that added no term changed nothing.
    if (std::exchange(terms_before, program.terms.size()) == program.terms.size()) return;
    std::string actual;
    for (std::size_t index = 0; index < tuples.size(); ++index) {
      const core::EvaluationLimits limits{.steps = allowances[index].work,
                                          .bytes = allowances[index].bytes,
                                          .number_bits = 64 * allowances[index].work};
      actual += value_within(program, tuples[index], limits).value_or("too much work or memory\n");
    }
    expect_same("the pass " + std::string(pass), actual, values, text);
    comparisons += tuples.size();
  };
  compare("specialise", lowered);
  static_cast<void>(backend::to_ir(lowered, {.verify = true, .after_pass = compare}));
  return comparisons;
}

std::size_t Trial::compare_native(const std::string& what, const core::Program& lowered,
                                  unsigned optimisation, const backend::Settings& settings) const {
  if (tuples.empty()) return 0;
  expect_same(what, native_values(lowered, optimisation, tuples, settings, allowances), values,
              text);
  return tuples.size();
}

std::size_t Trial::compare_native() const {
  const core::Program lowered = translate::lower_for_compilation(source.program, source.standard);
  const core::Program with_closures = translate::with_closures(source.program, source.standard);
  return compare_native("-O0", lowered, 0, {.stress = true}) +
         compare_native("the general version", lowered, 0,
                        {.disabled = {"words"}, .stress = true}) +
         compare_native("closures", with_closures, 0, {.stress = true}) +
         compare_native("-O2", lowered, 2, {});
}

}  // namespace ctc::testing
