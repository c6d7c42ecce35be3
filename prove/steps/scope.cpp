#include "prove/steps/scope.hpp"

#include <algorithm>
#include <ranges>

namespace ctc::prove {

Scope Scope::nested() const {
  theory_->syntax.budget.spend(1 + ((facts.size() + open_.size() + links.size()) / 32));
  Scope inner = *this;
  inner.binders_.clear();
  return inner;
}

Expr Scope::bind(Expr variable) {
  open_.insert(variable);
  return binders_.emplace_back(variable);
}

Exprs Scope::bind(Exprs variables) {
  for (const Expr variable : variables) bind(variable);
  return variables;
}

Fact Scope::suppose(Expr claim) { return {claim, bind(theory_->syntax.variable(claim))}; }

Fact Scope::assume(Expr claim) {
  const Fact fact = suppose(claim);
  know(fact);
  return fact;
}

void Scope::enter(const Law& law) {
  bind(law.variables);
  for (const Expr premiss : law.premisses) assume(premiss);
}

Fact Scope::assume_case(Expr subject, std::size_t constructor, Expr namer) {
  Exprs fields;
  for (const core::Type type : subject.type().constructors()[constructor].fields) {
    fields.push_back(bind(theory_->syntax.variable(type, namer ? namer->hint : "")));
    if (namer) namer = namer->parts.front();
  }
  const Fact fact =
      assume(equal(subject, theory_->syntax.constructor(subject.type(), constructor)(fields)));
  know_construction(fact);
  return fact;
}

void Scope::know(const Fact& fact) { facts.push_back(fact); }

void Scope::know_construction(const Fact& equation) {
  constructions_.emplace(theory_->reducer.tidy(equation.left()), equation);
}

const Fact* Scope::construction_known(Expr term) const {
  if (constructions_.empty()) return nullptr;
  const auto known = constructions_.find(theory_->reducer.tidy(term));
  return known != constructions_.end() ? &known->second : nullptr;
}

void Scope::add_link(const Law& law) {
  links.emplace(linked_head(law.left()), std::make_shared<const Law>(law));
}

void Scope::add_bound(const Law& law) {
  bounds.emplace(law.left().head(), std::make_shared<const Law>(law));
}

Expr Scope::quantify(Expr claim) const {
  for (const Expr binder : std::views::reverse(binders_))
    claim = binder->type ? for_all({binder}, claim) : implies({binder->sort}, claim);
  return claim;
}

void Scope::drop_unused(Expr proof) {
  std::erase_if(binders_, [&](Expr binder) { return !binder->type && !occurs(binder, proof); });
}

bool Scope::allows(Expr proof) const {
  return std::ranges::all_of(proof->free, [&](Expr variable) { return open_.contains(variable); });
}

}  // namespace ctc::prove
