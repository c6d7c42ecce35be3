// The kernel believes nothing of a norm without a good certificate.
#include <fmt/format.h>

#include "frontend/module.hpp"
#include "kernel/norms/ghosts.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_guards.hpp"
#include "translate/norms/prover.hpp"

namespace ctc::testing {
namespace {

using kernel::FactList;
using kernel::Polynomial;
using kernel::Refutation;

/// A program whose progress has not been checked, with an honest prover.
struct Reasoning {
  explicit Reasoning(const std::string& text) : reasoner(unchecked(text), budget) {}

  static core::Program unchecked(const std::string& text) {
    frontend::Sources sources;
    frontend::Module module(sources, sources.add("test", text), System::CT, {});
    module.choose_entry(std::nullopt);
    return module.program();
  }

  [[nodiscard]] core::DefinitionId entry() const { return reasoner.program.entry; }

  core::TermId parameter(std::size_t index) {
    return reasoner.program.local(reasoner.program.definitions[entry()].parameters[index]);
  }

  /// Says that `norm` falls at every recursive call.
  kernel::NormEvidence falling(core::TermId norm) {
    kernel::Ranking ranking{{norm}};
    for (const auto& site : reasoner.run_through(entry(), kernel::Reasoner::Aim::Calls, 0).calls)
      ranking.calls[site.term] = {{0, true}};
    return {{{entry(), ranking}}, {}};
  }

  std::optional<Refutation> refute(const FactList& facts) {
    return translate::decide(reasoner.symbols.facts, facts, solver).refutation;
  }

  bool accepts(const kernel::NormEvidence& evidence) {
    return with_ghosts(reasoner, evidence, [&](const FactList& facts) { return refute(facts); })
        .has_value();
  }

  Budget budget{"reasoning"};
  translate::Solver solver{budget};
  kernel::Reasoner reasoner;
};

TEST_CASE("a certificate must add up, from facts that are in scope") {
  kernel::Facts facts;
  const Polynomial x = facts.new_atom();
  const kernel::FactId large = facts.at_most(3, x).front();
  const kernel::FactId small = facts.at_most(2 * x, 5).front();
  const kernel::FactId larger = facts.at_most(4, x).front();
  const Refutation good{.sum = {{2, large}, {1, small}}};
  CHECK(facts.refutes(good, {large, small}));
  CHECK_FALSE(facts.refutes(good, {small}));
  CHECK_FALSE(facts.refutes({}, {large, small}));
  CHECK_FALSE(facts.refutes({.sum = {{3, large}, {1, small}}}, {large, small}));
  CHECK_FALSE(facts.refutes({.sum = {{1, larger}, {-1, large}}}, {large, larger}));

  const kernel::FactId choice = facts.one_of({{large}, {larger}}).front();
  const Refutation other{.sum = {{2, larger}, {1, small}}};
  CHECK(facts.refutes({choice, {good, other}}, {choice, small}));
  CHECK_FALSE(facts.refutes({choice, {good}}, {choice, small}));
  CHECK_FALSE(facts.refutes({choice, {good, good}}, {choice, small}));
  CHECK_FALSE(facts.refutes({choice, {good, other}}, {small}));
  CHECK_FALSE(facts.refutes({small, {}}, {small}));
}

TEST_CASE("the prover cuts away fractions and multiplies facts") {
  Reasoning any("def f = 0");
  kernel::Facts& facts = any.reasoner.symbols.facts;
  const Polynomial x = facts.new_atom();
  const Polynomial y = facts.new_atom();
  for (const FactList& absurd :
       {facts.at_most(1, 3 * x) + facts.at_most(3 * x, 2),
        facts.at_most(2, x) + facts.at_most(1, y) + facts.at_most(x * y, y)}) {
    const auto certificate = any.refute(absurd);
    CHECK((certificate && facts.refutes(*certificate, absurd)));
  }
  CHECK_FALSE(any.refute(facts.at_most(1, x) + facts.at_most(1, y) + facts.at_most(x * y, y)));
}

TEST_CASE("a norm that does not fall gets no ghost, whatever the prover says") {
  Reasoning euclid("def gcd a b = if b == 0 then a else gcd b (a % b)");
  CHECK(euclid.accepts(euclid.falling(euclid.parameter(1))));
  const kernel::NormEvidence wrong = euclid.falling(euclid.parameter(0));
  CHECK_FALSE(euclid.accepts(wrong));
  CHECK_FALSE(with_ghosts(euclid.reasoner, wrong, [](const FactList& facts) {
    Refutation all;
    for (const kernel::FactId fact : facts) all.sum.push_back({1, fact});
    return all;
  }));
}

TEST_CASE("a contract is checked, and may not rest on what it is to justify") {
  using core::Primitive;
  Reasoning grows("def g n = if n == 0 then 1 else g (g (n - 1))");
  core::Program& program = grows.reasoner.program;
  kernel::Contract& contract = grows.reasoner.contract_of(grows.entry());
  contract.bounds = {program.operation(Primitive::LessEqual,
                                       {program.local(contract.result), grows.parameter(0)})};
  CHECK_FALSE(grows.accepts(grows.falling(grows.parameter(0))));

  // That `f` has no value is true, but only its own norm could make use of it.
  Reasoning loops("def f n = f n");
  core::Program& looping = loops.reasoner.program;
  kernel::Contract& absurd = loops.reasoner.contract_of(loops.entry());
  for (const Primitive order : {Primitive::Less, Primitive::Greater})
    absurd.bounds.push_back(
        looping.operation(order, {looping.local(absurd.result), loops.parameter(0)}));
  CHECK(loops.accepts({}));
  CHECK_FALSE(loops.accepts(loops.falling(loops.parameter(0))));
  CHECK_FALSE(loops.accepts(loops.falling(looping.call(loops.entry(), {loops.parameter(0)}))));

  // Anyone may call a definition that is not local.
  Reasoning open("def f n = f n");
  open.reasoner.contract_of(open.entry()).preconditions = {open.reasoner.program.numeral(0)};
  CHECK_FALSE(open.accepts(open.falling(open.parameter(0))));
}

TEST_CASE("what is known of random arithmetic allows its true value", "[random]") {
  CHECK(counterexample({150, 2400}, [](Choices& choices) {
          const std::string text = "def f x y = " + random_arithmetic(choices, 3);
          Reasoning term(text);
          const core::Program program = term.reasoner.program;
          const kernel::Account account =
              term.reasoner.run_through(term.entry(), kernel::Reasoner::Aim::Result, 0);
          kernel::Symbols& symbols = term.reasoner.symbols;
          const auto is = [&](kernel::SymbolId symbol, const mpz_class& value) {
            return symbols.facts.equal(symbols[symbol].value, Polynomial(value));
          };
          std::size_t compared = 0;
          for (const int x : {0, 1, 2, 7}) {
            for (const int y : {0, 1, 2, 5}) {
              const mpz_class value = evaluation_of(program, {x, y}).number();
              const kernel::Test test = symbols.test_of(account.result);
              const FactList truth = account.facts + is(account.arguments[0], x) +
                                     is(account.arguments[1], y) + is(account.result, value) +
                                     (value != 0 ? test.if_true : test.if_false);
              expect_same(fmt::format("at {} and {} it", x, y),
                          term.refute(truth) ? "absurd" : "possible", "possible", text);
              compared += 1;
            }
          }
          return compared;
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
