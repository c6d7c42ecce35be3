#include "prove/certificates/certifier.hpp"

#include <limits>

#include "core/traversal.hpp"

namespace ctc::prove {

using core::DefinitionId;

Certifier::Certifier(Document& document, const core::Program& terms, const Equations& equations)
    : theory(document),
      equator(theory,
              equations.argument.evidence.rankings.empty() && equations.argument.contracts.empty()
                  ? Effort::Threads
                  : Effort::Norms),
      model(document.syntax, equations),
      t_program(terms),
      t_constants(terms.definitions.size()) {
  for (const DefinitionId id : reachable_definitions(terms))
    t_constants[id] =
        document.exported(document.support.vocabulary.name(id), terms.definitions[id].type);
}

void Certifier::adopt(DefinitionId id, const Law& equation, bool is_recursive) {
  Unfolding::Sort sort = is_recursive ? Unfolding::Sort::Recursive : Unfolding::Sort::Plain;
  if (model.equations.gauges.contains(id)) sort = Unfolding::Sort::Gauge;
  theory.unfoldings[equation.left().head()] = {
      .equation = equation, .sort = sort, .rank = recursions.size()};
}

void Certifier::make_transparent(Expr constant, Expr value) {
  // Above all that have equations.
  constexpr std::size_t lowest_rank = std::numeric_limits<std::uint32_t>::max();
  theory.unfoldings[constant] = {.value = value, .rank = lowest_rank + ++last_rank_};
}

Law Certifier::carried_over(DefinitionId id, const Law& other, const Scope& links) {
  Law law = model.equation(id);
  Scope scope = links.nested();
  scope.enter(law);
  const Fact known = equator.arithmetic.instance(scope, other, law.variables);
  const Fact calls{equal(law.left(), known.left()),
                   equator.equate(scope, law.left(), known.left())};
  const Fact bodies{equal(law.right(), known.right()),
                    equator.equate(scope, law.right(), known.right())};
  law.proof = model.require(
      scope.close(theory.chained(theory.chained(calls, known), theory.reversed(bodies)).proof), id,
      "the T term satisfies its equation");
  return theory.recorded(law);
}

}  // namespace ctc::prove
