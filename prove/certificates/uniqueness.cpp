#include "prove/certificates/uniqueness.hpp"

#include <algorithm>
#include <ranges>

#include "core/prelude.hpp"
#include "prove/certificates/exposure.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;

class UniquenessProver {
 public:
  explicit UniquenessProver(Certifier& certifier)
      : certifier_(certifier),
        theory_(certifier.theory),
        model_(certifier.model),
        equations_(model_.equations),
        others_(model_.with({})),
        scope_(theory_) {}

  Uniqueness prove() && {
    choose_functions();
    for (const DefinitionId id : quantified_) {
      Law& law = assumed_[id] = others_.written_equation(id);
      law.proof = scope_.suppose(law.statement()).proof;
    }
    Scope exposed = scope_.nested();
    const Exprs given = expose(exposed);
    for (Recursion& recursion : certifier_.recursions) {
      if (others_.functions.contains(recursion.members.front())) agree_on(recursion);
    }
    const DefinitionId entry = equations_.program.entry;
    const Law& agreement = agreements_.at(entry);
    Expr proof = function(
        agreement.variables,
        theory_.reversed({agreement.conclusion, agreement.proof(agreement.variables)}).proof);
    for (const auto& [name, value] : std::views::reverse(steps_)) proof = let(name, value, proof);
    const Expr claim = for_all(agreement.variables, equal(agreement.right(), agreement.left()));
    return {quantified_, theory_.document.lemma(scope_.quantify(claim),
                                                scope_.close(exposed.close(proof)(given)))};
  }

 private:
  [[nodiscard]] bool is_copy(DefinitionId id) const {
    return equations_.argument.copied.contains(id);
  }

  void choose_functions() {
    const auto is_varied = [&](DefinitionId id) { return others_.functions.contains(id); };
    for (const auto& [members, is_recursive] : equations_.groups) {
      for (const DefinitionId id : members) {
        const core::Definition& definition = equations_.program.definitions[id];
        const bool is_preludes = !core::is_users(definition.location) && !is_recursive &&
                                 id != equations_.program.entry &&
                                 std::ranges::count(certifier_.t_constants, model_[id]) > 0 &&
                                 std::ranges::none_of(equations_.mentioned_by(id), is_varied);
        if (is_preludes || equations_.gauges.contains(id)) continue;
        const Expr function = others_.functions[id] = theory_.syntax.variable(definition.type);
        if (is_copy(id)) continue;
        quantified_.push_back(id);
        scope_.bind(function);
      }
    }
  }

  /// Binds the copies of helpers and the exposed equations, and returns what those stand for.
  Exprs expose(Scope& exposed) {
    std::map<DefinitionId, Expr> meanings;
    Members changed;
    for (const auto& [id, function] : others_.functions) {
      if (is_copy(id)) meanings[id] = others_.meaning_of_copy(id);
      if (is_copy(id) || equations_.argument.written.contains(id)) changed.push_back(id);
    }
    Exprs given;
    for (const auto& [id, meaning] : meanings) {
      exposed.bind(others_[id]);
      given.push_back(meaning);
    }
    for (const auto& [id, law] : assumed_) {
      Unfolding unfolding = theory_.unfoldings.at(model_[id]);
      unfolding.equation = law;
      theory_.unfoldings[others_[id]] = unfolding;
    }
    const Model meant = others_.with(meanings);
    for (const DefinitionId id : changed)
      given.push_back(as_exposed(certifier_.equator, scope_, meant, id).proof);
    for (const auto& [id, law] : assumed_) theory_.unfoldings.erase(others_[id]);
    for (const DefinitionId id : changed) {
      Law& law = assumed_[id] = others_.equation(id);
      law.proof = exposed.suppose(law.statement()).proof;
    }
    return given;
  }

  void agree_on(Recursion& recursion) {
    Scope scope(theory_);
    for (const DefinitionId id : recursion.members) {
      scope.bind({others_[id], assumed_.at(id).proof});
      for (const DefinitionId callee : equations_.mentioned_by(id)) {
        const auto known = agreements_.find(callee);
        if (known == agreements_.end() || scope.links.contains(others_[callee])) continue;
        scope.bind({others_[callee], known->second.proof});
        scope.add_link(known->second);
      }
    }
    const auto claim = [&](DefinitionId id, const Exprs& arguments) {
      return equal(others_[id](arguments), model_[id](arguments));
    };
    const auto step = [&](Scope inner, DefinitionId id, const Exprs& arguments,
                          const std::vector<Recursion::Hypothesis>& hypotheses) {
      for (const auto& [callee, law] : hypotheses) inner.add_link(law);
      const Fact body = certifier_.equator.arithmetic.instance(inner, assumed_.at(id), arguments);
      const Expr call = model_[id](arguments);
      const Fact rest{equal(body.right(), call),
                      certifier_.equator.equate_body(inner, body.right(), call, false)};
      return model_.require(theory_.chained(body, rest).proof, id,
                            "its equation has only one solution");
    };
    std::vector<Law> laws = recursion.induct(scope, claim, step);
    for (std::size_t node = 0; node < laws.size(); ++node) {
      const Expr name = theory_.syntax.variable(laws[node].statement());
      steps_.emplace_back(name, theory_.recorded(laws[node]).proof);
      laws[node].proof = name;
      agreements_[recursion.members[node]] = laws[node];
    }
  }

  Certifier& certifier_;
  Theory& theory_;
  const Model& model_;
  const Equations& equations_;
  Model others_;
  Scope scope_;
  Members quantified_;
  std::map<DefinitionId, Law> assumed_;
  std::map<DefinitionId, Law> agreements_;
  std::vector<std::pair<Expr, Expr>> steps_;  ///< The names of those, and their proofs.
};

}  // namespace

Uniqueness prove_uniqueness(Certifier& certifier) { return UniquenessProver(certifier).prove(); }

}  // namespace ctc::prove
