#include "prove/certificates/recursion.hpp"

#include <algorithm>
#include <ranges>

#include "core/defaults.hpp"
#include "prove/certificates/bounds.hpp"
#include "prove/certificates/ranks.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;

std::vector<Fact> supposing(Scope& scope, const Exprs& claims) {
  std::vector<Fact> facts;
  for (const Expr claim : claims) facts.push_back(scope.suppose(claim));
  return facts;
}

Expr default_of(Syntax& syntax, core::Type type) {
  core::Program scratch;
  return Importer{syntax, scratch, {}}.term(default_at(scratch, type), {});
}

}  // namespace

Recursion::Recursion(Equator& equator, const Model& model, const Equations::Group& group)
    : members(group.members),
      equator_(equator),
      theory_(equator.theory),
      syntax_(theory_.syntax),
      model_(model),
      is_recursive_(group.is_recursive) {
  if (!is_recursive_) return;
  Document& document = theory_.document;
  graph_ = model.equations.graph_of(members);
  std::vector<std::vector<core::Type>> fields;
  for (const DefinitionId id : members)
    fields.push_back(model.equations.program.definitions[id].type.parameters());
  calls_ = document.inductive(fields);
  const Expr node = by_member(constant_motive("nat"), [&](DefinitionId id, const Exprs&) {
    return syntax_.numeral(std::ranges::find(members, id) - members.begin());
  });
  const Expr view = by_member(constant_motive("Datatypes.list nat"),
                              [&](DefinitionId id, const Exprs& arguments) {
                                return list_of(syntax_.name("nat"), quantities(id, arguments));
                              });
  const RankedGraph ranked =
      ranked_graph(document, graph_, static_cast<std::uint32_t>(members.size()));
  ordering_ = {calls_.type, document.definition(node), document.definition(view), ranked.edges};
  below_ = document.definition(library("below")(ordering_));
  is_well_founded_ = document.lemma(syntax_.name("@Coq.Init.Wf.well_founded")(calls_.type, below_),
                                    library("ranked")(ordering_, ranked.evidence));
  fit_ = document.definition(
      by_member(constant_motive("Prop"), [&](DefinitionId id, const Exprs& arguments) {
        return all_of(syntax_, model_.preconditions(id, arguments));
      }));
}

Expr Recursion::library(std::string_view name) {
  return theory_.document.library(name, Chapter::Recursion);
}

Expr Recursion::constant_motive(std::string_view sort) {
  return function({syntax_.variable(calls_.type)}, syntax_.name(std::string(sort)));
}

Expr Recursion::by_member(Expr motive, const Claim& value) {
  Exprs arms;
  for (const DefinitionId id : members) {
    const Exprs arguments = model_.arguments_for(id);
    arms.push_back(function(arguments, value(id, arguments)));
    if (!arms.back()) return {};
  }
  return calls_.eliminator(motive, arms);
}

Exprs Recursion::quantities(DefinitionId id, const Exprs& arguments) const {
  Exprs all = model_.norms(id, arguments);
  for (const Expr argument : arguments) all.push_back(syntax_.size_of(argument));
  return all;
}

/// `all` proves the claim of every call below this one.
std::vector<Recursion::Hypothesis> Recursion::hypotheses_at(std::uint32_t node,
                                                            const Exprs& arguments,
                                                            const Claim& claim, Expr all) {
  const Exprs before = quantities(members[node], arguments);
  std::vector<Hypothesis> hypotheses;
  for (const kernel::Call& edge : graph_) {
    if (edge.from != node) continue;
    const DefinitionId callee = members[edge.to];
    Scope inner(theory_);
    const Exprs passed = inner.bind(model_.arguments_for(callee));
    const Exprs after = quantities(callee, passed);
    Exprs arcs;
    for (std::size_t position = 0; position < edge.arcs.size(); ++position) {
      if (const kernel::Arc arc = edge.arcs[position]; !arc.is_new())
        arcs.push_back(related(after[position], arc.strict ? infix::below : infix::at_most,
                               before[arc.source]));
    }
    const Expr target = syntax_.numeral(edge.to);
    const Expr along = theory_.document.library("both")(
        equal(target, target), all_of(syntax_, arcs), theory_.reflexivity(target),
        theory_.conjunction(supposing(inner, arcs)));
    const Exprs preconditions = model_.preconditions(callee, passed);
    const Expr is_fit = theory_.conjunction(supposing(inner, preconditions));
    const Expr call = calls_.constructors[edge.to](passed);
    const Expr is_below = library("by_edge")(ordering_, syntax_.numeral(hypotheses.size()), call,
                                             calls_.constructors[node](arguments), along);
    hypotheses.push_back({callee,
                          {passed, arcs + preconditions, claim(callee, passed),
                           inner.close(all(call, is_below, is_fit))}});
  }
  return hypotheses;
}

Expr Recursion::steps(const Scope& scope, const Context& claim_at, const Context& goal_at,
                      const Claim& claim, const Step& step) {
  const auto hypothesis_at = [&](Expr call) {
    const Expr other = syntax_.variable(calls_.type);
    return for_all({other}, implies({below_(other, call), fit_(other)}, claim_at(other)));
  };
  const Expr any = syntax_.variable(calls_.type);
  const Expr motive = function({any}, implies({hypothesis_at(any), fit_(any)}, goal_at(any)));
  return by_member(motive, [&](DefinitionId id, const Exprs& arguments) {
    const auto node = static_cast<std::uint32_t>(std::ranges::find(members, id) - members.begin());
    Scope outer = scope.nested();
    outer.bind(arguments);
    Scope inner = outer.nested();
    const Expr all = inner.suppose(hypothesis_at(calls_.constructors[node](arguments))).proof;
    const Exprs preconditions = model_.preconditions(id, arguments);
    const Exprs proofs =
        theory_.conjuncts(preconditions, inner.suppose(all_of(syntax_, preconditions)).proof);
    for (std::size_t index = 0; index < proofs.size(); ++index)
      inner.know({preconditions[index], proofs[index]});
    return inner.close(
        step(inner.nested(), id, arguments, hypotheses_at(node, arguments, claim, all)));
  });
}

std::vector<Law> Recursion::induct(const Scope& scope, const Claim& claim, const Step& step) {
  Expr everywhere;
  if (is_recursive_) {
    const Expr claims = by_member(constant_motive("Prop"), claim);
    const Context claim_at = [&](Expr call) { return claims(call); };
    const Expr any = syntax_.variable(calls_.type);
    const Expr goal = implies({fit_(any)}, claims(any));
    everywhere =
        library("along_calls")(calls_.type, below_, function({any}, goal), is_well_founded_,
                               steps(scope, claim_at, claim_at, claim, step));
    everywhere = theory_.generalised({for_all({any}, goal), everywhere});
  }
  std::vector<Law> laws;
  for (const DefinitionId id : members) {
    Scope inner = scope.nested();
    const Exprs arguments = inner.bind(model_.arguments_for(id));
    Law law{arguments, model_.preconditions(id, arguments), claim(id, arguments)};
    const std::vector<Fact> preconditions = supposing(inner, law.premisses);
    for (const Fact& fact : preconditions) inner.know(fact);
    law.proof = inner.close(is_recursive_ ? everywhere(calls_.constructors[laws.size()](arguments),
                                                       theory_.conjunction(preconditions))
                                          : step(inner.nested(), id, arguments, {}));
    laws.push_back(std::move(law));
  }
  return laws;
}

Expr Recursion::through(Expr function_of_calls, const Model& outer,
                        const std::function<Expr(const Model&)>& inner) {
  std::map<DefinitionId, Expr> functions;
  for (const DefinitionId id : members)
    functions[id] = syntax_.variable(model_.equations.program.definitions[id].type);
  Expr result = inner(outer.with(functions));
  for (std::size_t node = members.size(); node-- > 0;) {
    const Exprs arguments = model_.arguments_for(members[node]);
    result =
        let(functions[members[node]],
            function(arguments, function_of_calls(calls_.constructors[node](arguments))), result);
  }
  return result;
}

/// The bodies agree at two functions that agree below, and keep the bounds that those keep there.
Expr Recursion::locality(Expr values, Expr good, Expr body) {
  const Expr first = syntax_.variable(values);
  const Expr second = syntax_.variable(values);
  const auto agreement = [&](Expr one, Expr other) -> Context {
    return [=](Expr call) {
      return related(equal(one(call), other(call)), infix::both, good(call, other(call)));
    };
  };
  const Expr proof = through(first, model_, [&](const Model& left) {
    return through(second, model_, [&](const Model& right) {
      const auto claim = [&](DefinitionId id, const Exprs& arguments) {
        return related(equal(left[id](arguments), right[id](arguments)), infix::both,
                       all_of(syntax_, bounds_of(model_, id, arguments, right[id](arguments))));
      };
      const auto step = [&](Scope scope, DefinitionId id, const Exprs& arguments,
                            const std::vector<Hypothesis>& hypotheses) {
        for (const auto& [callee, law] : hypotheses) {
          scope.add_link(theory_.half_of(law, 0));
          Law bound = theory_.half_of(law, 1);
          bound.subject = right[callee](law.variables);
          if (is(bound.conclusion, infix::both)) scope.add_bound(bound);
        }
        const Expr one = left.importer().body(id, arguments);
        const Expr other = right.importer().body(id, arguments);
        const Expr same = model_.require(equator_.equate(scope, one, other), id, "its calls fall");
        std::vector<Fact> bounds;
        for (const Expr bound : bounds_of(model_, id, arguments, other))
          bounds.push_back({bound, model_.require(equator_.arithmetic.prove(scope, bound), id,
                                                  "its result is bounded")});
        return theory_.document.library("both")(
            equal(one, other), all_of(syntax_, bounds_of(model_, id, arguments, other)), same,
            theory_.conjunction(bounds));
      };
      Scope scope(theory_);
      scope.bind({first, second});
      for (const DefinitionId id : members) scope.bind({left[id], right[id]});
      return steps(scope, agreement(first, second), agreement(body(first), body(second)), claim,
                   step);
    });
  });
  const Expr call = syntax_.variable(calls_.type);
  const Expr other = syntax_.variable(calls_.type);
  const Expr below = for_all(
      {other}, implies({below_(other, call), fit_(other)}, agreement(first, second)(other)));
  return theory_.document.lemma(
      for_all({first, second, call},
              implies({below, fit_(call)}, agreement(body(first), body(second))(call))),
      function({first, second}, proof));
}

std::vector<Law> Recursion::solve() {
  Document& document = theory_.document;
  const auto result_of = [&](DefinitionId id) {
    return model_.equations.program.definitions[id].type.result();
  };
  const Expr result =
      document.definition(by_member(constant_motive("Set"), [&](DefinitionId id, const Exprs&) {
        return syntax_.type_name(result_of(id));
      }));
  const Expr call = syntax_.variable(calls_.type);
  const Expr values = for_all({call}, result(call));
  const Expr filler = by_member(
      result, [&](DefinitionId id, const Exprs&) { return default_of(syntax_, result_of(id)); });
  const Expr good = document.definition(by_member(
      function({call}, implies({result(call)}, syntax_.name("Prop"))),
      [&](DefinitionId id, const Exprs& arguments) {
        const Expr value = syntax_.variable(result_of(id));
        return function({value}, all_of(syntax_, bounds_of(model_, id, arguments, value)));
      }));
  const Expr any = syntax_.variable(values);
  const Expr body = document.definition(
      function({any}, through(any, model_, [&](const Model& model) {
                 return by_member(result, [&](DefinitionId id, const Exprs& arguments) {
                   return model.importer().body(id, arguments);
                 });
               })));
  const Exprs system{calls_.type,
                     below_,
                     is_well_founded_,
                     library("below_dec")(ordering_),
                     result,
                     document.definition(filler),
                     fit_,
                     good,
                     body,
                     locality(values, good, body)};
  const Expr solution = document.definition(library("solution")(system));

  std::map<DefinitionId, Expr> functions;
  for (std::size_t node = 0; node < members.size(); ++node) {
    const Exprs arguments = model_.arguments_for(members[node]);
    functions[members[node]] =
        document.function(function(arguments, solution(calls_.constructors[node](arguments))),
                          model_.equations.program.definitions[members[node]].type);
  }
  const Model solved = model_.with(functions);
  std::vector<Law> laws;
  for (const DefinitionId id : members) {
    Law law = solved.equation(id);
    Scope scope(theory_);
    scope.bind(law.variables);
    const Expr is_fit = theory_.conjunction(supposing(scope, law.premisses));
    law.proof = scope.close(
        library("solves")(system, calls_.constructors[laws.size()](law.variables), is_fit));
    laws.push_back(theory_.recorded(law));
  }
  return laws;
}

}  // namespace ctc::prove
