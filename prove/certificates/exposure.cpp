#include "prove/certificates/exposure.hpp"

#include <algorithm>

namespace ctc::prove {
namespace {

constexpr std::string_view follows_helpers =
    "its calls through helpers are the ones that were followed";

}  // namespace

using core::DefinitionId;

void link_copies(Certifier& certifier, Recursion& recursion, Scope& copies) {
  const Model& model = certifier.model;
  Theory& theory = certifier.theory;
  const auto is_copy = [&](DefinitionId id) {
    return model.equations.argument.copied.contains(id);
  };
  if (std::ranges::none_of(recursion.members, is_copy)) return;
  const auto claim = [&](DefinitionId id, const Exprs& arguments) {
    if (!is_copy(id)) return truth(theory.syntax);
    return equal(model[id](arguments),
                 theory.reducer.head_normal(model.meaning_of_copy(id)(arguments)));
  };
  const auto step = [&](Scope scope, DefinitionId id, const Exprs& arguments,
                        const std::vector<Recursion::Hypothesis>& hypotheses) {
    if (!is_copy(id)) return theory.document.library("truth");
    for (const auto& [callee, law] : hypotheses) {
      if (is_copy(callee)) scope.add_link(law);
    }
    const Fact body = certifier.equator.arithmetic.unfolded(scope, model[id](arguments));
    const Expr helper = claim(id, arguments)->parts[1];
    const Fact rest{equal(body.right(), helper),
                    certifier.equator.equate_body(scope, body.right(), helper, false)};
    return model.require(theory.chained(body, rest).proof, id, follows_helpers);
  };
  for (const Law& law : recursion.induct(copies, claim, step)) {
    if (is(law.conclusion, infix::equal)) copies.add_link(theory.recorded(law));
  }
}

Law as_written(Certifier& certifier, DefinitionId id, const Scope& copies) {
  const Model& model = certifier.model;
  const Law& exposed = certifier.theory.unfoldings.at(model[id]).equation;
  if (!model.equations.argument.written.contains(id)) return exposed;
  Law law = model.written_equation(id);
  Scope scope = copies.nested();
  scope.enter(law);
  const Fact body = certifier.equator.arithmetic.instance(scope, exposed, law.variables);
  const Fact rest{equal(body.right(), law.right()),
                  certifier.equator.equate(scope, body.right(), law.right())};
  law.proof =
      model.require(scope.close(certifier.theory.chained(body, rest).proof), id, follows_helpers);
  return certifier.theory.recorded(law);
}

Law as_exposed(Equator& equator, const Scope& scope, const Model& model, DefinitionId id) {
  Theory& theory = equator.theory;
  Law law = model.equation(id);
  Scope inner = scope.nested();
  inner.enter(law);
  const Expr call = theory.reducer.head_normal(law.left());
  const Fact backwards{equal(law.right(), call),
                       equator.equate_body(inner, law.right(), call, false)};
  law.proof = model.require(inner.close(theory.reversed(backwards).proof), id, follows_helpers);
  return law;
}

}  // namespace ctc::prove
