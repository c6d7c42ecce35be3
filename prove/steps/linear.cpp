#include "prove/steps/linear.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "translate/norms/prover.hpp"

namespace ctc::prove {
namespace {

using core::Primitive;
using kernel::FactList;
using kernel::Polynomial;

// Past these a product is an unknown.
constexpr std::size_t highest_degree = 4;
constexpr std::size_t most_terms = 64;

std::optional<Polynomial> small_product(const Polynomial& left, const Polynomial& right) {
  if (left.degree() + right.degree() > highest_degree ||
      left.terms().size() * right.terms().size() > most_terms)
    return std::nullopt;
  return left * right;
}

std::optional<Polynomial> small_power(const Polynomial& base, Expr exponent) {
  if (exponent->kind != Kind::Numeral || mpz_class(exponent->words) > most_factors)
    return std::nullopt;
  std::optional<Polynomial> power = Polynomial(1);
  for (int count = std::stoi(exponent->words); count > 0 && power; --count)
    power = small_product(base, *power);
  return power;
}

bool has_power(Expr whole) {
  return is_primitive(whole, Primitive::Power) || std::ranges::any_of(whole->parts, has_power);
}

bool multiplies_facts(const kernel::Refutation& refutation) {
  return std::ranges::any_of(refutation.cases, multiplies_facts) ||
         std::ranges::any_of(refutation.sum,
                             [](const auto& summand) { return summand.factor.has_value(); });
}

bool has_long_numeral(Expr whole) {
  if (whole->kind == Kind::Numeral) return mpz_class(whole->words) > largest_unary_numeral;
  return std::ranges::any_of(whole->parts, has_long_numeral);
}

}  // namespace

/// Propositions as the facts that the solver takes.
class Linear::Problem {
 public:
  explicit Problem(Linear& linear) : linear_(linear) {}

  FactList affirmed(Expr claim) {
    if (is(claim, infix::both)) {
      const FactList first = affirmed(claim->parts[0]);
      return first + affirmed(claim->parts[1]);
    }
    if (is(claim, infix::either))
      return facts.one_of({affirmed(claim->parts[0]), affirmed(claim->parts[1])});
    const Polynomial& left = linear_.sum_of(claim->parts[0]).value;
    const Polynomial& right = linear_.sum_of(claim->parts[1]).value;
    if (is(claim, infix::equal)) return facts.equal(left, right);
    if (is(claim, infix::at_most)) return facts.at_most(left, right);
    if (is(claim, infix::below)) return facts.below(left, right);
    if (right.as_constant() == 0) return facts.below(right, left);
    return facts.one_of({facts.below(left, right), facts.below(right, left)});
  }

  FactList denied(Expr goal) {
    if (goal->kind != Kind::Infix) return {};
    const Expr left = goal->parts[0];
    const Expr right = goal->parts[1];
    if (is(goal, infix::both)) return facts.one_of({denied(left), denied(right)});
    if (is(goal, infix::either)) {
      const FactList first = denied(left);
      return first + denied(right);
    }
    if (is(goal, infix::at_most)) return affirmed(below(right, left));
    if (is(goal, infix::below)) return affirmed(at_most(right, left));
    return affirmed(related(left, is(goal, infix::equal) ? infix::unequal : infix::equal, right));
  }

  /// That each product of two in the facts so far is at least one factor, unless the other is 0.
  /// The solver would not multiply facts for a product that is only in a case which it need not
  /// take.
  FactList about_products() {
    std::set<kernel::Monomial> products;
    for (std::size_t index = 0; index < facts.size(); ++index) {
      for (const auto& [monomial, coefficient] :
           facts[static_cast<kernel::FactId>(index)].excess.terms()) {
        if (monomial.size() == 2) products.insert(monomial);
      }
    }
    FactList known;
    for (const kernel::Monomial& product : products) {
      for (const std::size_t side : {0U, 1U}) {
        const FactList is_zero = facts.at_most(Polynomial(kernel::Monomial{product[side]}), 0);
        const FactList is_large =
            facts.at_most(Polynomial(kernel::Monomial{product[1 - side]}), Polynomial(product));
        known = std::move(known) + facts.one_of({is_zero, is_large});
      }
    }
    return known;
  }

  kernel::Facts facts;

 private:
  Linear& linear_;
};

const Linear::Sum& Linear::sum_of(Expr number) {
  const Expr term = theory_.reducer.tidy(number);
  if (const auto known = sums_.find(term); known != sums_.end()) return known->second;
  std::optional<Polynomial> value;
  if (term->kind == Kind::Numeral) value = Polynomial(mpz_class(term->words));
  if (is_primitive(term, Primitive::Successor)) value = sum_of(term.arguments()[0]).value + 1;
  if (is_primitive(term, Primitive::Add))
    value = sum_of(term.arguments()[0]).value + sum_of(term.arguments()[1]).value;
  if (is_primitive(term, Primitive::Multiply))
    value = small_product(sum_of(term.arguments()[0]).value, sum_of(term.arguments()[1]).value);
  if (is_primitive(term, Primitive::Power))
    value = small_power(sum_of(term.arguments()[0]).value, term.arguments()[1]);
  if (value) return sums_[term] = {term, std::move(*value)};
  // The solver's cuts do best with unknowns in the order in which they are computed.
  if (term.head()->kind == Kind::Primitive) {
    for (const Expr operand : term.arguments()) sum_of(operand);
  }
  if (is_primitive(term, Primitive::Remainder))
    sum_of(theory_.syntax.primitive(Primitive::Divide)(term.arguments()));
  const auto atom = static_cast<kernel::Atom>(unknowns_.size());
  unknowns_.push_back(term);
  return sums_[term] = {term, Polynomial(kernel::Monomial{atom}), true};
}

Expr Linear::over_variables(Expr whole, Exprs& unknowns) {
  theory_.syntax.budget.spend();
  const bool is_number = whole->type == core::Type();
  if (is_number) whole = sum_of(whole).term;
  if (!is_number || !sum_of(whole).is_unknown) {
    Exprs parts = whole->parts;
    for (Expr& part : parts) part = over_variables(part, unknowns);
    return theory_.syntax.rebuilt(whole, std::move(parts));
  }
  const auto index =
      static_cast<std::size_t>(std::ranges::find(unknowns, whole) - unknowns.begin());
  if (index == unknowns.size()) unknowns.push_back(whole);
  if (index == variables_.size()) variables_.push_back(theory_.syntax.variable(core::Type()));
  return variables_[index];
}

Exprs Linear::unknowns_in(Expr whole) {
  Exprs unknowns;
  over_variables(whole, unknowns);
  return unknowns;
}

Expr Linear::monomial_term(const kernel::Monomial& monomial) {
  Expr product = theory_.syntax.numeral(1);
  for (const kernel::Atom atom : monomial)
    product = theory_.syntax.primitive(Primitive::Multiply)(product, unknowns_[index_of(atom)]);
  return product;
}

Expr Linear::one_less_than(Expr number) {
  const Polynomial less = sum_of(number).value - 1;
  if (!less.is_natural()) return {};
  Syntax& syntax = theory_.syntax;
  Expr sum = syntax.numeral(0);
  for (const auto& [monomial, coefficient] : less.terms()) {
    sum = syntax.primitive(Primitive::Add)(
        sum, syntax.primitive(Primitive::Multiply)(syntax.numeral(coefficient),
                                                   monomial_term(monomial)));
  }
  return sum;
}

Expr Linear::prove(std::span<const Fact> facts, Expr goal) {
  if (const auto proof = decided(facts, goal)) return *proof;
  // Remainders that have nothing to do with the goal may be what was too hard.
  const Exprs own = unknowns_in(goal);
  std::set<Expr> near(own.begin(), own.end());
  const auto is_near = [&](Expr unknown) { return near.contains(unknown); };
  for (std::size_t before = 0; std::exchange(before, near.size()) != near.size();) {
    std::vector<Fact> nearest;
    Exprs further;
    for (const Fact& fact : facts) {
      const Exprs unknowns = unknowns_in(fact.claim);
      if (std::ranges::all_of(unknowns, is_near)) nearest.push_back(fact);
      if (std::ranges::any_of(unknowns, is_near)) further = std::move(further) + unknowns;
    }
    if (const Expr proof = decided(nearest, goal).value_or(Expr())) return proof;
    near.insert(further.begin(), further.end());
  }
  return {};
}

std::optional<Expr> Linear::decided(std::span<const Fact> facts, Expr goal) {
  if (const auto same = std::ranges::find(facts, goal, &Fact::claim); same != facts.end())
    return same->proof;
  Problem problem(*this);
  FactList all = problem.denied(goal);
  // The facts of the solver's from each of these on are made from the one of ours.
  std::vector<std::size_t> starts;
  for (const Fact& fact : facts) {
    starts.push_back(problem.facts.size());
    all = std::move(all) + problem.affirmed(fact.claim);
  }
  starts.push_back(problem.facts.size());
  translate::Verdict verdict = decide(problem.facts, all, solver_);
  const FactList about = verdict.refutation ? FactList() : problem.about_products();
  if (!about.empty()) verdict = decide(problem.facts, all + about, solver_);
  if (!verdict.refutation) return verdict.sample ? std::optional(Expr()) : std::nullopt;

  std::set<std::size_t> used;
  std::set<kernel::Monomial> products;
  for (const kernel::FactId id : verdict.used) {
    used.insert(
        static_cast<std::size_t>(std::ranges::upper_bound(starts, index_of(id)) - starts.begin()));
    for (const auto& [monomial, coefficient] : problem.facts[id].excess.terms()) {
      if (monomial.size() > 1) products.insert(monomial);
    }
  }
  Exprs premisses;
  Exprs proofs;
  for (const std::size_t place : used) {
    if (place == 0 || place > facts.size() ||
        std::ranges::count(premisses, facts[place - 1].claim) > 0)
      continue;
    premisses.push_back(facts[place - 1].claim);
    proofs.push_back(facts[place - 1].proof);
  }
  Document& document = theory_.document;
  // Coq goes over to the integers, and forgets this on the way.
  for (const kernel::Monomial& monomial : products) {
    premisses.push_back(at_most(theory_.syntax.numeral(0), monomial_term(monomial)));
    proofs.push_back(document.library("natural")(monomial_term(monomial)));
  }
  Exprs unknowns;
  const Expr claim = over_variables(implies(premisses, goal), unknowns);
  const Expr statement =
      for_all({variables_.begin(), variables_.begin() + std::ssize(unknowns)}, claim);
  Exprs tactics;
  if (has_long_numeral(claim)) tactics.push_back(document.library("numerals", Chapter::Numerals));
  if (has_power(claim)) {
    tactics.push_back(theory_.syntax.name("unfold")(theory_.syntax.primitive(Primitive::Power)));
    tactics.push_back(document.library("multiply_out", Chapter::Powers));
  }
  tactics.push_back(document.library(
      !about.empty() || multiplies_facts(*verdict.refutation) ? "with_products" : "linear"));
  return document.by_tactics(statement, tactics)(unknowns, proofs);
}

}  // namespace ctc::prove
