#include "prove/tables/recoded_terms.hpp"

#include "prove/tables/construction.hpp"

namespace ctc::prove {
namespace {

using core::Type;

Exprs targets_of(const std::vector<Related>& pairs) {
  Exprs targets;
  for (const Related& pair : pairs) targets.push_back(pair.target);
  return targets;
}

bool is_operation(Expr head) {
  return head->kind == Kind::Primitive || head->kind == Kind::Constructor ||
         head->kind == Kind::Recursor || head->kind == Kind::Size;
}

/// The application with no redex for the λs at the head of `function`.
Expr contracted(Expr function, const Exprs& arguments) {
  auto rest = arguments.begin();
  for (Expr body = function; body->kind == Kind::Lambda && rest != arguments.end(); ++rest)
    body = body->parts.front();
  return instantiated(function, {arguments.begin(), rest})(Exprs(rest, arguments.end()));
}

}  // namespace

Related RecodedTerms::of(Expr term) {
  if (const auto known = known_.find(term); known != known_.end()) return known->second;
  const Related pair = by_form(term);
  return known_[term] = pair.target == term ? relation_.unchanged(term) : pair;
}

std::vector<Related> RecodedTerms::of_each(const Exprs& terms) {
  std::vector<Related> pairs;
  for (const Expr term : terms) pairs.push_back(of(term));
  return pairs;
}

Related RecodedTerms::by_form(Expr term) {
  if (term->kind == Kind::Apply || is_operation(term)) return of_application(term);
  if (term->kind == Kind::Name) return of_constant(term);
  if (term->kind == Kind::Lambda) return of_abstraction(term);
  if (term->kind == Kind::Match) return of_match(term);
  return term->kind == Kind::Tagged ? of(term->parts.front()) : relation_.unchanged(term);
}

Related RecodedTerms::of_constant(Expr name) {
  const Related value = of(relation_.theory.unfoldings.at(name).value);
  if (value.source == value.target) return relation_.unchanged(name);
  return relation_.recorded({name, relation_.named(value.target), value.proof});
}

Related RecodedTerms::of_abstraction(Expr term) {
  Exprs binders;
  const Related parameter = relation_.any(term.type().domain(), binders);
  known_[parameter.source] = parameter;
  const Related body = of(instantiated(term, {&parameter.source, 1}));
  const Expr target = lambda({parameter.target}, body.target);
  return {term, target,
          relation_.changes(term.type())
              ? function(binders, body.proof)
              : relation_.theory.by_extensionality(term, target, parameter.source, body.proof)};
}

Related RecodedTerms::of_match(Expr term) {
  const Expr subject = term->parts.front();
  const std::vector<Related> parts =
      of_each(Exprs(term->parts.begin() + 1, term->parts.end()) + Exprs{subject});
  const Related form = eliminator({subject.type(), term.type(), false});
  Exprs arms = targets_of(parts);
  const Expr proof = relation_.applied(form, parts).proof;
  if (relation_.is_high(subject.type())) return {term, contracted(form.target, arms), proof};
  arms.pop_back();
  return {term, relation_.syntax.match(parts.back().target, arms, relation_.type_for(term.type())),
          proof};
}

Related RecodedTerms::of_application(Expr term) {
  const Expr head = term.head()->kind == Kind::Tagged ? term.head()->parts.front() : term.head();
  const Related function = is_operation(head) ? of_operation(head) : of(head);
  const std::vector<Related> arguments = of_each(term.arguments());
  const Related whole = relation_.applied(function, arguments);
  // Any other redex is a `let`, whose value stays shared.
  return {term,
          is_operation(head) ? contracted(function.target, targets_of(arguments)) : whole.target,
          whole.proof};
}

Related RecodedTerms::of_operation(Expr head) {
  if (const auto known = operations_.find(head); known != operations_.end()) return known->second;
  const Type type = head.type();
  if (head->kind == Kind::Recursor) {
    const Type fold = type.after(handlers_of(head));
    return eliminator({fold.domain(), fold.codomain(), true});
  }
  if (!relation_.changes(type)) {
    // Some operations can be written only with all their operands.
    const Exprs operands = relation_.syntax.variables(type.parameters());
    return operations_[head] = relation_.unchanged(lambda(operands, head(operands)));
  }
  return operations_[head] = head->kind == Kind::Size
                                 ? related_size(relation_, type.domain())
                                 : related_constructor(relation_, type.result(), head->index);
}

Related RecodedTerms::eliminator(const Elimination& form) {
  const auto [known, is_new] = eliminators_.try_emplace(form);
  if (is_new) known->second = related_eliminator(relation_, form);
  return known->second;
}

}  // namespace ctc::prove
