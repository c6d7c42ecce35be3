#include "prove/certificates/bounds.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <utility>

#include "core/traversal.hpp"
#include "prove/steps/induction.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;

/// Supposes all the bounds, and drops one that fails until the rest prove each other.
class Survivors {
 public:
  Survivors(Equator& equator, const Model& model) : equator_(equator), model_(model) {}

  [[nodiscard]] Expr claim(DefinitionId id, const Exprs& arguments, Expr result) const {
    Exprs kept;
    const Exprs all = bounds_of(model_, id, arguments, result);
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (!dropped_.contains({id, index})) kept.push_back(all[index]);
    }
    return all_of(equator_.theory.syntax, kept);
  }

  Expr prove(const Scope& scope, DefinitionId id, const Exprs& arguments, Expr result) {
    std::vector<Fact> facts;
    const Exprs all = bounds_of(model_, id, arguments, result);
    const std::size_t before = dropped_.size();
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (dropped_.contains({id, index})) continue;
      facts.push_back({all[index], equator_.arithmetic.prove(scope, all[index], Effort::Norms)});
      if (!facts.back().proof) dropped_.emplace(id, index);
    }
    return dropped_.size() > before ? Expr() : equator_.theory.conjunction(facts);
  }

  /// Whether the last attempt has dropped any.
  bool are_fewer() { return std::exchange(seen_, dropped_.size()) < dropped_.size(); }

 private:
  Equator& equator_;
  const Model& model_;
  std::set<std::pair<DefinitionId, std::size_t>> dropped_;
  std::size_t seen_ = 0;
};

bool has_bounds(const Model& model, DefinitionId id) {
  const auto contract = model.equations.argument.contracts.find(id);
  return contract != model.equations.argument.contracts.end() && !contract->second.bounds.empty();
}

void record_bound(Theory& theory, const Law& law) {
  if (law.proof && is(law.conclusion, infix::both))
    theory.bounds.emplace(law.subject.head(), theory.recorded(law));
}

/// `id` is the recursor as a definition of what it captures and then its subject.
void add_bounds_of_recursor(Equator& equator, const Model& model, core::TermId term,
                            DefinitionId id) {
  Theory& theory = equator.theory;
  const auto& parameters = model.equations.program.definitions[id].parameters;
  Exprs captured = model.arguments_for(id);
  captured.resize(parameters.size());
  const Expr whole =
      model.importer().with_subject(term, captured.back(), environment_of(parameters, captured));
  if (whole.head()->kind != Kind::Recursor) return;
  const Expr subject = captured.back();
  captured.pop_back();
  Exprs handlers = whole.arguments();
  handlers.pop_back();

  Survivors survivors(equator, model);
  const auto bounded = [&](Expr part, Expr value) {
    const Exprs later = theory.syntax.variables(whole.type().parameters());
    return Law{later,
               {},
               survivors.claim(id, captured + Exprs{part} + later, value(later)),
               {},
               value(later)};
  };
  Scope scope(theory);
  scope.bind(captured);
  const auto step = [&](Scope& inner, const Law& goal, Expr built,
                        const std::vector<Law>& hypotheses) {
    for (const Law& hypothesis : hypotheses) inner.add_bound(hypothesis);
    return survivors.prove(inner, id, captured + Exprs{built} + goal.variables, goal.subject);
  };
  Expr proof;
  while (!proof) {
    proof = induct_on_recursor(theory, scope, whole.head()(handlers), bounded, step);
    if (!survivors.are_fewer()) break;
  }
  Law law = bounded(subject, whole);
  law.variables = captured + Exprs{subject} + law.variables;
  law.proof = function(captured, proof);
  record_bound(theory, law);
}

}  // namespace

Exprs bounds_of(const Model& model, DefinitionId id, const Exprs& arguments, Expr result) {
  if (!has_bounds(model, id)) return {};
  const kernel::Contract& contract = model.equations.argument.contracts.at(id);
  const Environment values = environment_of(contract.variables(), arguments + Exprs{result});
  Exprs claims;
  for (const core::TermId bound : contract.bounds)
    claims.push_back(holds(model.importer().term(bound, values)));
  return claims;
}

void add_bounds(Equator& equator, const Model& model, Recursion& recursion) {
  if (std::ranges::none_of(recursion.members,
                           [&](DefinitionId id) { return has_bounds(model, id); }))
    return;
  Theory& theory = equator.theory;
  Survivors survivors(equator, model);
  const auto claim = [&](DefinitionId id, const Exprs& arguments) {
    return survivors.claim(id, arguments, model[id](arguments));
  };
  const auto step = [&](Scope scope, DefinitionId id, const Exprs& arguments,
                        const std::vector<Recursion::Hypothesis>& hypotheses) {
    for (auto [callee, law] : hypotheses) {
      law.subject = model[callee](law.variables);
      scope.add_bound(law);
    }
    const Fact equation = equator.arithmetic.unfolded(scope, model[id](arguments));
    return theory.rewritten([&](Expr result) { return survivors.claim(id, arguments, result); },
                            equation, survivors.prove(scope, id, arguments, equation.right()));
  };
  std::vector<Law> laws = recursion.induct(Scope(theory), claim, step);
  while (survivors.are_fewer()) laws = recursion.induct(Scope(theory), claim, step);
  for (std::size_t node = 0; node < laws.size(); ++node) {
    laws[node].subject = model[recursion.members[node]](laws[node].variables);
    record_bound(theory, laws[node]);
  }
}

void add_bounds_of_recursors(Equator& equator, const Model& model, DefinitionId id) {
  const translate::NormArgument& argument = model.equations.argument;
  const auto is_at_hand = [&](core::TermId term) {
    const auto* global = argument.program.as<core::Global>(term);
    return global == nullptr || model.functions.contains(global->definition);
  };
  const std::vector<core::TermId> terms =
      subterms_of(argument.program, argument.program.definitions[id].body);
  for (const core::TermId term : std::views::reverse(terms)) {
    const auto loop = argument.loops.find(term);
    if (loop != argument.loops.end() && has_bounds(model, loop->second) &&
        std::ranges::all_of(subterms_of(argument.program, term), is_at_hand))
      add_bounds_of_recursor(equator, model, term, loop->second);
  }
}

}  // namespace ctc::prove
