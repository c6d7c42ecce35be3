#include "prove/steps/theory.hpp"

#include <ranges>
#include <set>

namespace ctc::prove {
namespace {

using core::Type;

std::vector<Type> handler_types(Expr recursor) {
  std::vector<Type> types = recursor.type().parameters();
  types.resize(handlers_of(recursor));
  return types;
}

Exprs recursive_among(const Exprs& fields, Type type) {
  Exprs recursive = fields;
  std::erase_if(recursive, [&](Expr field) { return field.type() != type; });
  return recursive;
}

}  // namespace

Expr Theory::reflexivity(Expr term) {
  return document.library("same")(syntax.type_name(term.type()), term);
}

Fact Theory::reversed(const Fact& equation) {
  return {equal(equation.right(), equation.left()),
          document.library("reversed")(syntax.type_name(equation.left().type()), equation.left(),
                                       equation.right(), equation.proof)};
}

Expr Theory::rewritten(const Context& goal, const Fact& equation, Expr proof) {
  if (!proof || !equation.proof) return {};
  if (reducer.convertible(equation.left(), equation.right())) return proof;
  const Expr place = syntax.variable(equation.left().type());
  return document.library("rewritten")(place->sort, function({place}, goal(place)), equation.left(),
                                       equation.right(), equation.proof, proof);
}

Fact Theory::chained(const Fact& first, const Fact& second) {
  const auto goal = [&](Expr left) { return equal(left, second.right()); };
  return {goal(first.left()), rewritten(goal, first, second.proof)};
}

Fact Theory::within(const Context& term, const Fact& equation) {
  const Expr right = term(equation.right());
  const auto goal = [&](Expr part) { return equal(term(part), right); };
  const Expr claim = goal(equation.left());
  return {claim,
          claim == equation.claim ? equation.proof : rewritten(goal, equation, reflexivity(right))};
}

Expr Theory::by_extensionality(Expr left, Expr right, Expr variable, Expr proof) {
  return document.library("extensionality", Chapter::Extensionality)(
      variable->sort, syntax.type_name(left.type().codomain()), left, right,
      function({variable}, proof));
}

Expr Theory::absurd(Expr goal, Expr proof_of_false) {
  return document.library("absurd")(goal, proof_of_false);
}

Expr Theory::conjunction(const std::vector<Fact>& facts) {
  Fact rest{truth(syntax), document.library("truth")};
  for (const Fact& fact : std::views::reverse(facts)) {
    rest = {related(fact.claim, infix::both, rest.claim),
            document.library("both")(fact.claim, rest.claim, fact.proof, rest.proof)};
  }
  return rest.proof;
}

Expr Theory::first(const Fact& both) {
  return document.library("first")(both.claim->parts, both.proof);
}

Expr Theory::second(const Fact& both) {
  return document.library("second")(both.claim->parts, both.proof);
}

Law Theory::half_of(Law law, std::size_t side) {
  Exprs binders = law.variables;
  for (const Expr premiss : law.premisses) binders.push_back(syntax.variable(premiss));
  const Fact both{law.conclusion, law.proof(binders)};
  law.proof = function(binders, side == 0 ? first(both) : second(both));
  law.conclusion = law.conclusion->parts[side];
  return law;
}

Exprs Theory::conjuncts(const Exprs& claims, Expr proof) {
  Exprs proofs;
  for (Fact rest{all_of(syntax, claims), proof}; proofs.size() < claims.size();
       rest = {rest.right(), second(rest)})
    proofs.push_back(first(rest));
  return proofs;
}

Expr Theory::scheme(const std::string& tactic, Expr key, const std::function<Expr()>& statement) {
  Expr& known = schemes_[{tactic, key}];
  if (!known) known = document.by_tactics(statement(), {document.library(tactic)});
  return known;
}

Expr Theory::cases_on(Type type) {
  return scheme("by_cases", syntax.type_name(type), [&] {
    const Expr value = syntax.variable(type);
    const Expr predicate = syntax.variable(implies({value->sort}, syntax.name("Prop")));
    Exprs cases;
    for (const core::Constructor& constructor : type.constructors()) {
      const Exprs fields = syntax.variables(constructor.fields);
      const Expr built = syntax.constructor(type, cases.size())(fields);
      cases.push_back(for_all(fields, implies({equal(value, built)}, predicate(built))));
    }
    return for_all({predicate, value}, implies(cases, predicate(value)));
  });
}

Expr Theory::induction_for(Expr recursor) {
  return scheme("by_induction", recursor, [&] {
    const Type fold = recursor.type().after(handlers_of(recursor));
    const Expr value = syntax.variable(fold.domain());
    const Expr relation = syntax.variable(
        implies({value->sort, syntax.type_name(fold.codomain())}, syntax.name("Prop")));
    const Exprs handlers = syntax.variables(handler_types(recursor));
    Exprs cases;
    for (const core::Constructor& constructor : value.type().constructors()) {
      const Exprs fields = syntax.variables(constructor.fields);
      Exprs previous;
      Exprs hypotheses;
      for (const Expr field : recursive_among(fields, value.type()))
        hypotheses.push_back(
            relation(field, previous.emplace_back(syntax.variable(fold.codomain()))));
      const Expr goal = relation(syntax.constructor(value.type(), cases.size())(fields),
                                 handlers[cases.size()](fields, previous));
      cases.push_back(for_all(fields + previous, implies(hypotheses, goal)));
    }
    return for_all(Exprs{relation} + handlers,
                   implies(cases, for_all({value}, relation(value, recursor(handlers, value)))));
  });
}

Fact Theory::unrolled(Expr term) {
  const Expr recursor = term.head();
  const auto equation = [&](const Exprs& handlers, Expr value) {
    Exprs arms;
    for (const core::Constructor& constructor : value.type().constructors()) {
      const Exprs fields = syntax.variables(constructor.fields);
      Exprs previous = recursive_among(fields, value.type());
      for (Expr& field : previous) field = recursor(handlers, field);
      arms.push_back(lambda(fields, handlers[arms.size()](fields, previous)));
    }
    const Expr whole = recursor(handlers, value);
    return equal(whole, syntax.match(value, arms, whole.type()));
  };
  const Exprs arguments = term.arguments();
  const auto subject = arguments.begin() + static_cast<std::ptrdiff_t>(handlers_of(recursor));
  const Exprs handlers(arguments.begin(), subject);
  const Expr lemma = scheme("by_computing", recursor, [&] {
    const Exprs any = syntax.variables(handler_types(recursor));
    const Expr value = syntax.variable(subject->type());
    return for_all(Exprs{value} + any, equation(any, value));
  });
  return within([&](Expr function) { return function(Exprs(subject + 1, arguments.end())); },
                {equation(handlers, *subject), lemma(*subject, handlers)});
}

Fact Theory::size_of_construction(Expr data) {
  const core::DataId declared = document.support.vocabulary.declaration_for(data.type());
  const auto equation = [&](const Exprs& fields) {
    // As the export writes it, which leaves out only what is declared to be a function.
    Expr sum = syntax.numeral(1);
    for (std::size_t index = 0; index < fields.size(); ++index) {
      if (declaration_of(declared).constructors[data.head()->index].fields[index].kind !=
          core::FieldType::Kind::Arrow)
        sum = syntax.primitive(core::Primitive::Add)(sum, syntax.size_of(fields[index]));
    }
    return equal(syntax.size_of(data.head()(fields)), sum);
  };
  const Expr lemma = scheme("by_conversion", data.head(), [&] {
    const Exprs any = syntax.variables(data.head().type().parameters());
    return for_all(any, equation(any));
  });
  return {equation(data.arguments()), lemma(data.arguments())};
}

Fact Theory::size_is_positive(Expr data) {
  const auto claim = [&](Expr value) { return at_most(syntax.numeral(1), syntax.size_of(value)); };
  const Expr lemma = scheme("by_size", syntax.type_name(data.type()), [&] {
    const Expr value = syntax.variable(data.type());
    return for_all({value}, claim(value));
  });
  return {claim(data), lemma(data)};
}

Exprs Theory::is_part(Expr part, Expr whole) {
  Exprs claims{at_most(syntax.size_of(part), syntax.size_of(whole))};
  for (auto [gauge, end] = gauges.equal_range(whole.type()); gauge != end; ++gauge)
    claims.push_back(gauge->second(part, whole));
  return claims;
}

Expr Theory::generalised(const Fact& fact) {
  if (!fact.proof) return {};
  std::set<Expr> found;
  for (Exprs pending = fact.claim->free + fact.proof->free; !pending.empty();) {
    const Expr variable = pending.back();
    pending.pop_back();
    if (found.insert(variable).second) pending = pending + variable->sort->free;
  }
  const Exprs variables(found.begin(), found.end());
  return document.lemma(for_all(variables, fact.claim), function(variables, fact.proof))(variables);
}

Law Theory::recorded(Law law) {
  syntax.renew_budget();
  law.proof = generalised({law.statement(), law.proof});
  return law;
}

}  // namespace ctc::prove
