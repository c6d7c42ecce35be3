#include "prove/steps/induction.hpp"

namespace ctc::prove {

Expr induct_on_recursor(Theory& theory, const Scope& scope, Expr loop, const Invariant& invariant,
                        const InductiveStep& step) {
  Syntax& syntax = theory.syntax;
  const Expr subject = syntax.variable(loop.type().domain());
  const Expr value = syntax.variable(loop.type().codomain());
  Exprs branches;
  for (const core::Constructor& constructor : subject.type().constructors()) {
    Scope inner = scope.nested();
    const Exprs fields = inner.bind(syntax.variables(constructor.fields));
    Exprs previous;
    std::vector<Law> hypotheses;
    for (const std::size_t position : recursive_fields(subject.type(), branches.size()))
      hypotheses.push_back(
          invariant(fields[position], previous.emplace_back(inner.bind(another(value)))));
    for (Law& hypothesis : hypotheses)
      hypothesis.proof = inner.suppose(hypothesis.statement()).proof;
    const Expr built = syntax.constructor(subject.type(), branches.size())(fields);
    const Law goal = invariant(built, loop.arguments()[branches.size()](fields, previous));
    inner.enter(goal);
    Scope innermost = inner.nested();
    branches.push_back(inner.close(step(innermost, goal, built, hypotheses)));
    if (!branches.back()) return {};
  }
  return theory.induction_for(loop.head())(
      function({subject, value}, invariant(subject, value).statement()), loop.arguments(),
      branches);
}

}  // namespace ctc::prove
