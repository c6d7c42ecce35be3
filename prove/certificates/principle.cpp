#include "prove/certificates/principle.hpp"

#include <algorithm>
#include <utility>

namespace ctc::prove {
namespace {

using core::DefinitionId;

class PrincipleBuilder {
 public:
  PrincipleBuilder(Equator& equator, const Model& model, Recursion& recursion)
      : equator_(equator),
        theory_(equator.theory),
        syntax_(theory_.syntax),
        model_(model),
        recursion_(recursion) {
    for (const DefinitionId id : recursion.members) {
      const core::Definition& definition = model.equations.program.definitions[id];
      Exprs types;
      for (const core::Type type : definition.type.parameters())
        types.push_back(syntax_.type_name(type));
      predicates_[id] =
          syntax_.variable(implies(types, syntax_.name("Prop")),
                           recursion.members.size() == 1 ? "P" : "P_" + definition.name);
      members_[model[id]] = id;
    }
  }

  Fact build() {
    const std::vector<Law> laws = recursion_.induct(
        Scope(theory_),
        [&](DefinitionId id, const Exprs& arguments) { return predicates_[id](arguments); },
        [&](const Scope& scope, DefinitionId id, const Exprs& arguments,
            const std::vector<Recursion::Hypothesis>& given) {
          hypotheses_ = given;
          caller_ = id;
          return in_tail(scope, model_.importer().body(id, arguments),
                         {predicates_[id](arguments), arguments, scope.facts});
        });
    Fact all{laws.back().statement(), laws.back().proof};
    for (auto law = laws.rbegin() + 1; law != laws.rend(); ++law) {
      const Expr claim = law->statement();
      all = {related(claim, infix::both, all.claim),
             theory_.document.library("both")(claim, all.claim, law->proof, all.proof)};
    }
    Exprs predicates;
    for (const DefinitionId id : recursion_.members) predicates.push_back(predicates_[id]);
    Exprs cases;
    for (const Expr proof : cases_) cases.push_back(proof->sort);
    const Expr statement = for_all(predicates, implies(cases, all.claim));
    return {statement, theory_.document.lemma(statement, function(predicates + cases_, all.proof))};
  }

 private:
  /// The way to a branch.
  struct Path {
    Expr goal;
    Exprs variables;
    std::vector<Fact> premisses;   ///< Guards, and hypotheses.
    std::vector<Fact> patterns{};  ///< Each says how a variable is constructed.

    void add(const std::vector<Fact>& more) {
      for (const Fact& fact : more) {
        if (std::ranges::count(premisses, fact.claim, &Fact::claim) == 0) premisses.push_back(fact);
      }
    }
  };

  bool has_call(Expr term) {
    if (const auto known = has_call_.find(term); known != has_call_.end()) return known->second;
    const bool found = members_.contains(term) ||
                       std::ranges::any_of(term->parts, [&](Expr part) { return has_call(part); });
    return has_call_[term] = found;
  }

  /// With the matches taken that the scope has decided.
  Expr settled(const Scope& scope, Expr term) {
    term = theory_.reducer.head_normal(term);
    if (has_call(term) && theory_.reducer.only_matches(term))
      return settled(scope, theory_.unrolled(term).right());
    const Fact* known = subject_of(term) ? scope.construction_known(subject_of(term)) : nullptr;
    return known != nullptr ? settled(scope, with_subject(term, 1, known->right())) : term;
  }

  Expr in_tail(const Scope& scope, Expr written, Path path) {
    const Expr term = settled(scope, written);
    if (!subject_of(term)) {
      path.add(calls_in(scope, term));
      return as_case(path);
    }
    const Expr subject = theory_.reducer.tidy(subject_of(term));
    path.add(calls_in(scope, subject));
    Exprs branches;
    while (branches.size() < subject.type().constructors().size()) {
      Scope inner = scope.nested();
      const Fact known =
          inner.assume_case(subject, branches.size(), term.head()->parts[branches.size() + 1]);
      const Expr rest = theory_.reducer.head_normal(with_subject(term, 1, known.right()));
      const Exprs fields = known.right().arguments();
      Path further = path;
      if (subject->kind != Kind::Variable && subject.type().is_number() &&
          (fields.empty() || !occurs(fields[0], rest))) {
        further.premisses.push_back(equator_.arithmetic.guard(inner, subject, !fields.empty()));
      } else {
        further.variables = further.variables + fields;
        (subject->kind == Kind::Variable ? further.patterns : further.premisses).push_back(known);
      }
      branches.push_back(inner.close(in_tail(inner, rest, std::move(further))));
    }
    return theory_.cases_on(subject.type())(function({syntax_.variable(subject.type())}, path.goal),
                                            subject, branches);
  }

  Expr as_case(const Path& path) {
    Exprs claims;
    Exprs proofs;
    for (const auto& [claim, proof] : path.premisses) {
      claims.push_back(claim);
      proofs.push_back(proof);
    }
    return with_patterns(implies(claims, path.goal), path.variables, path.patterns)(proofs);
  }

  Expr with_patterns(Expr claim, Exprs variables, std::span<const Fact> patterns) {
    if (patterns.empty())
      return cases_.emplace_back(syntax_.variable(for_all(variables, claim)))(variables);
    const Fact& pattern = patterns.front();
    const auto at = [&](Expr value) { return substituted(claim, {{pattern.left(), value}}); };
    // The fields take the variable's place.
    const Exprs fields = pattern.right().arguments();
    std::erase_if(variables, [&](Expr variable) { return occurs(variable, pattern.right()); });
    variables.insert(variables.erase(std::ranges::find(variables, pattern.left())), fields.begin(),
                     fields.end());
    return theory_.rewritten(at, pattern,
                             with_patterns(at(pattern.right()), variables, patterns.subspan(1)));
  }

  /// The hypotheses in `term` as they are outside `scope`, whose binders are their conditions.
  void add_calls_under(const Scope& scope, Expr term, std::vector<Fact>& found) {
    for (const auto& [claim, proof] : calls_in(scope.nested(), term))
      found.push_back({scope.quantify(claim), scope.close(proof)});
  }

  void add_calls_in_handlers(const Scope& scope, Expr term, std::vector<Fact>& found) {
    const Expr whole = term.arguments()[handlers_of(term.head())];
    const core::Type result = term.head().type().after(handlers_of(term.head()) + 1);
    for (std::size_t index = 0; index < handlers_of(term.head()); ++index) {
      Scope inner = scope.nested();
      const Exprs fields = inner.bind(syntax_.variables(whole.type().constructors()[index].fields));
      const Exprs previous = inner.bind(
          syntax_.variables(std::vector(recursive_fields(whole.type(), index).size(), result)));
      const Expr built = syntax_.constructor(whole.type(), index)(fields);
      for (const Expr claim : theory_.is_part(built, whole)) inner.assume(claim);
      for (const auto& [claim, proof] :
           calls_in(inner.nested(), term.arguments()[index](fields, previous))) {
        Scope needed = inner;
        needed.drop_unused(proof);
        found.push_back({needed.quantify(claim), needed.close(proof)});
      }
    }
  }

  std::vector<Fact> calls_in(const Scope& scope, Expr written) {
    std::vector<Fact> found;
    if (!has_call(written)) return found;
    if (written.type().is_function()) {
      Scope inner = scope.nested();
      const Expr argument = inner.bind(
          syntax_.variable(written.type().domain(), theory_.reducer.head_normal(written)->hint));
      add_calls_under(inner, written(argument), found);
      return found;
    }
    const Expr term = settled(scope, connective_as_match(settled(scope, written)));
    if (const Expr subject = subject_of(term)) {
      found = calls_in(scope, subject);
      for (std::size_t index = 0; index < subject.type().constructors().size(); ++index) {
        Scope inner = scope.nested();
        const Fact known =
            inner.assume_case(theory_.reducer.tidy(subject), index, term.head()->parts[index + 1]);
        add_calls_under(inner, with_subject(term, 1, known.right()), found);
      }
      return found;
    }
    const bool is_recursor = term.head()->kind == Kind::Recursor;
    const Exprs arguments = term.arguments();
    for (std::size_t index = is_recursor ? handlers_of(term.head()) : 0; index < arguments.size();
         ++index)
      std::ranges::copy(calls_in(scope, arguments[index]), std::back_inserter(found));
    if (is_recursor) add_calls_in_handlers(scope, term, found);
    if (members_.contains(term.head()))
      found.push_back(hypothesis_for(scope, theory_.reducer.tidy(term)));
    return found;
  }

  Fact hypothesis_for(const Scope& scope, Expr call) {
    for (const Effort effort : {Effort::Threads, Effort::Unfolding}) {
      for (const auto& [callee, law] : hypotheses_) {
        if (callee != members_[call.head()]) continue;
        if (const Fact fact = equator_.arithmetic.instance(scope, law, call.arguments(), effort);
            fact.proof)
          return fact;
      }
    }
    const Expr claim = predicates_[members_[call.head()]](call.arguments());
    const Expr is_dead = equator_.arithmetic.prove(scope, falsity(syntax_));
    return {claim, theory_.absurd(claim, model_.require(is_dead, caller_, "its calls fall"))};
  }

  Equator& equator_;
  Theory& theory_;
  Syntax& syntax_;
  const Model& model_;
  Recursion& recursion_;
  std::map<DefinitionId, Expr> predicates_;
  std::map<Expr, DefinitionId> members_;
  std::map<Expr, bool> has_call_;
  Exprs cases_;  ///< A variable for the proof of each.
  DefinitionId caller_{};
  std::vector<Recursion::Hypothesis> hypotheses_;
};

}  // namespace

Fact induction_principle(Equator& equator, const Model& model, Recursion& recursion) {
  equator.theory.syntax.renew_budget();
  return PrincipleBuilder(equator, model, recursion).build();
}

}  // namespace ctc::prove
