#include "prove/certificates/certifier.hpp"

#include <algorithm>

#include "core/traversal.hpp"

namespace ctc::prove {

using core::DefinitionId;

namespace {

/// Coq takes minutes to compare a term of this size with itself.
constexpr double largest_unshared = 2e7;

/// The proofs compare a recursive body about this often.
constexpr double comparisons_of_a_recursive_body = 40;

Effort effort_for(const translate::NormArgument& norms) {
  const auto looks_inside = [](const auto& entry) { return entry.second > 0; };
  return std::ranges::any_of(norms.evidence.unfolding, looks_inside) ? Effort::Unfolding
                                                                     : Effort::Norms;
}

}  // namespace

Certifier::Certifier(Document& document, const core::Program& terms, const Equations& equations)
    : theory(document),
      equator(theory, effort_for(equations.argument)),
      model(document.syntax, equations),
      t_program(terms),
      t_constants(terms.definitions.size()) {
  theory.has_norms = !equations.argument.evidence.rankings.empty();
  for (const DefinitionId id : reachable_definitions(terms))
    t_constants[id] =
        document.exported(document.support.vocabulary.name(id), terms.definitions[id].type);
}

void Certifier::adopt(DefinitionId id, const Law& equation, bool is_recursive) {
  require_comparable(equation.right(), is_recursive ? comparisons_of_a_recursive_body : 1, id);
  Unfolding::Sort sort = is_recursive ? Unfolding::Sort::Recursive : Unfolding::Sort::Plain;
  if (model.equations.gauges.contains(id)) sort = Unfolding::Sort::Gauge;
  theory.unfoldings[equation.left().head()] = {
      .equation = equation, .sort = sort, .rank = recursions.size()};
}

void Certifier::make_transparent(Expr constant, Expr value) {
  require_comparable(value, 1, model.equations.program.entry);
  theory.unfoldings[constant] = {.value = value};
}

void Certifier::require_comparable(Expr term, double times, DefinitionId owner) {
  if (theory.reducer.unshared_size(term) * times <= largest_unshared) return;
  model.give_up(owner,
                "Coq writes out each `let` where it is used, and a term would be too large for it; "
                "a definition in place of a `let` keeps the sharing");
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
