#include "translate/derivations/rewriting.hpp"

#include <array>

#include "frontend/module.hpp"
#include "support/catch.hpp"
#include "support/random_ct.hpp"
#include "support/random_t.hpp"
#include "support/trial.hpp"
#include "translate/derivations/paper_rules.hpp"

namespace ctc::testing {
namespace {

using translate::Rewriter;
using translate::Strategy;

/// Nothing if it is too far: rewriting shares no work, and counts in unary.
std::optional<std::string> normal_form(const translate::ClosedDerivation& derivation,
                                       const Numbers& tuple, Strategy strategy,
                                       std::uint64_t seed) {
  Rewriter rewriter(derivation.steps, strategy, seed);
  std::vector<Rewriter::Term> arguments;
  for (const mpz_class& number : tuple) arguments.push_back(Rewriter::numeral(number));
  Rewriter::Term term = rewriter.apply(derivation.root, std::move(arguments));
  for (int count = 0; count < 3000; ++count) {
    if (!rewriter.reduce(term)) return term->successors.get_str() + "\n";
  }
  return std::nullopt;
}

TEST_CASE("every strategy reaches the evaluator's numeral on random programs", "[random]") {
  const core::Program primitives = frontend::spelled_out_primitives();
  const std::array strategies{Strategy::Outermost, Strategy::Innermost, Strategy::Random};
  std::array<int, 3> reached{};
  const std::string failure = counterexample({200, 400}, [&](Choices& choices) {
    std::size_t comparisons = 0;
    const System system = choices.among({System::T, System::CT});
    const std::string text =
        system == System::T ? random_t_program(choices) : random_ct_program(choices);
    std::vector<Numbers> tuples = small_tuples(choices, system == System::T ? 2 : random_ct_arity);
    tuples.resize(3);
    const Trial trial(text, system, tuples);
    Budget budget("spelling");
    const auto derivation = translate::in_paper_rules(
        translate::close_derivation(trial.source.program, primitives, system), system, budget);
    for (const Numbers& tuple : trial.tuples) {
      const std::string value = value_within(trial.source.program, tuple, {}).value_or("");
      for (std::size_t index = 0; index < strategies.size(); ++index) {
        const auto normal =
            normal_form(derivation, tuple, strategies.at(index), choices.below(256));
        expect_same("the normal form", normal.value_or(value), value, text);
        reached.at(index) += normal ? 1 : 0;
        comparisons += normal ? 1U : 0U;
      }
    }
    return comparisons;
  });
  CHECK(failure == "");
  CHECK(std::ranges::min(reached) > 100);
}

}  // namespace
}  // namespace ctc::testing
