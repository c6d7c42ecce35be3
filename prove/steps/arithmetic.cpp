#include "prove/steps/arithmetic.hpp"

#include <algorithm>
#include <deque>
#include <ranges>
#include <utility>

namespace ctc::prove {
namespace {

/// As deep as the search for norms looks.
constexpr unsigned most_recursive_unfoldings = 2;

}  // namespace

/// One branch of a search.
class Arithmetic::Tableau {
 public:
  Tableau(Arithmetic& owner, const Scope& scope, Expr goal, Effort effort)
      : owner_(&owner),
        theory_(&owner.theory_),
        scope_(scope.nested()),
        goal_(goal),
        effort_(effort) {
    for (const Expr unknown : owner.linear_.unknowns_in(goal)) meet(unknown);
  }

  Expr search() {
    saturate();
    if (clash_) return theory_->absurd(goal_, clash_);
    if (const Expr proof = owner_->linear_.prove(numeric_, goal_)) return proof;
    if (effort_ == Effort::Threads) return {};
    for (const Expr term : stuck_) {
      if (const Expr subject = in_the_way_of(term)) return by_cases(subject);
    }
    return identify_calls() || unfold_recursive_calls() ? search() : Expr();
  }

 private:
  [[nodiscard]] bool is_gauge(Expr term) const {
    const Unfolding* unfolding = theory_->unfolding_of(term.head());
    return term.head()->kind == Kind::Size ||
           (unfolding != nullptr && unfolding->sort == Unfolding::Sort::Gauge);
  }

  /// The part whose constructor a term waits for.
  [[nodiscard]] Expr awaited_by(Expr term) const {
    return is_gauge(term) ? term.arguments().front() : subject_of(term);
  }

  [[nodiscard]] Expr with_awaited(Expr term, Expr other) const {
    return is_gauge(term) ? term.head()(other) : with_subject(term, 1, other);
  }

  /// The innermost subject of a match that it waits for.
  [[nodiscard]] Expr in_the_way_of(Expr term) const {
    Expr subject;
    for (; term; term = awaited_by(term)) {
      if (subject_of(term)) subject = subject_of(term);
    }
    return subject;
  }

  // Gathering facts

  void meet(Expr term) {
    term = theory_->reducer.tidy(term);
    if (met_.insert(term).second) fresh_.push_back(term);
  }

  void saturate() {
    for (bool has_changed = true; has_changed && !clash_;) {
      while (read_ < scope_.facts.size()) read(Fact(scope_.facts[read_++]));
      has_changed = !fresh_.empty();
      for (const Expr term : std::exchange(fresh_, {})) {
        describe(term);
        stuck_.push_back(term);
      }
      for (const Expr term : std::exchange(stuck_, {})) {
        const bool has_moved = advance(term);
        if (!has_moved) stuck_.push_back(term);
        has_changed = has_changed || has_moved;
      }
    }
  }

  void read(const Fact& fact) {
    if (!fact.left()->type || fact.left().type().is_number()) {
      const Fact plain = owner_->operations_.without_tests(fact);
      if (std::ranges::count(numeric_, plain.claim, &Fact::claim) > 0) return;
      numeric_.push_back(plain);
      for (const Expr unknown : owner_->linear_.unknowns_in(plain.claim)) meet(unknown);
      return;
    }
    if (effort_ == Effort::Threads || fact.left().type().is_function()) return;
    const Expr left = theory_->reducer.tidy(fact.left());
    const Expr right = theory_->reducer.tidy(fact.right());
    if (left == right) return;
    if (construction_of(left)) {
      if (construction_of(right)) return compare_constructions({equal(left, right), fact.proof});
      return scope_.know(theory_->reversed(fact));
    }
    const Fact* known = scope_.construction_known(left);
    if (known != nullptr && known->proof != fact.proof)
      return scope_.know(theory_->chained(theory_->reversed(*known), fact));
    // Of two names for one value, the younger gives way.
    if (!construction_of(right) && left < right) return scope_.know(theory_->reversed(fact));
    scope_.know_construction(fact);
    meet(left);
  }

  /// A match tells two constructors apart, or takes a field from both.
  void compare_constructions(const Fact& equation) {
    Syntax& syntax = theory_->syntax;
    const Construction left = construction_of(equation.left()).value();
    const auto observed = [&](const std::function<Expr(const Exprs&)>& at_left, Expr elsewhere) {
      Exprs arms;
      for (const core::Constructor& constructor : equation.left().type().constructors()) {
        const Exprs fields = syntax.variables(constructor.fields);
        arms.push_back(
            lambda(fields, arms.size() == left.constructor ? at_left(fields) : elsewhere));
      }
      return theory_->within(
          [&](Expr value) { return syntax.match(value, arms, elsewhere.type()); }, equation);
    };
    if (left.constructor != construction_of(equation.right()).value().constructor) {
      const Fact absurdity =
          observed([&](const Exprs&) { return syntax.numeral(0); }, syntax.numeral(1));
      clash_ = owner_->linear_.prove({&absurdity, 1}, falsity(syntax));
      return;
    }
    for (std::size_t index = 0; index < left.fields.size(); ++index)
      scope_.know(observed([&](const Exprs& fields) { return fields[index]; }, left.fields[index]));
  }

  void describe(Expr term) {
    if (term.head()->kind == Kind::Size)
      scope_.know(theory_->size_is_positive(term.arguments().front()));
    if (term.head()->kind == Kind::Primitive) describe_operation(term);
    if (effort_ == Effort::Threads) return;
    for (; term; term = awaited_by(term)) {
      if (subject_of(term) || !described_.insert(term).second) continue;
      if (term->kind == Kind::Apply) calls_.push_back(term);
      if (!owner_->pending_.insert(term).second) continue;
      apply_bounds(term);
      owner_->pending_.erase(term);
    }
  }

  void describe_operation(Expr term) {
    if (is_primitive(term, core::Primitive::Power)) ++factors_;
    if (factors_ > most_factors) return;
    for (const Fact& fact : owner_->operations_.about(term)) scope_.know(fact);
  }

  void apply_bounds(Expr call) {
    std::vector<const Law*> laws;
    for (auto [law, end] = theory_->bounds.equal_range(call.head()); law != end; ++law)
      laws.push_back(&law->second);
    for (auto [law, end] = scope_.bounds.equal_range(call.head()); law != end; ++law)
      laws.push_back(law->second.get());
    // They say the same, each along its own edge.
    for (const Effort effort : {Effort::Threads, effort_}) {
      if (std::ranges::any_of(laws,
                              [&](const Law* law) { return apply_bound(*law, call, effort); }))
        return;
    }
  }

  bool apply_bound(const Law& law, Expr call, Effort effort) {
    Substitution found;
    if (!is_instance(call, law.left(), law.variables, found)) return false;
    const Fact fact = owner_->instance(scope_, law, substituted(law.variables, found), effort);
    if (!fact.proof) return false;
    for (Fact rest = fact; is(rest.claim, infix::both);
         rest = {rest.right(), theory_->second(rest)})
      scope_.know({rest.left(), theory_->first(rest)});
    return true;
  }

  /// An equation that brings a term nearer to a constructor, with no case to split.
  Fact step_from(Expr term) {
    const Expr awaited = awaited_by(term);
    if (!awaited) {
      if (effort_ != Effort::Threads && theory_->reducer.only_matches(term))
        return theory_->unrolled(term);
      const Unfolding* unfolding = theory_->unfolding_of(term.head());
      const bool unfolds = effort_ != Effort::Threads && unfolding != nullptr &&
                           unfolding->sort == Unfolding::Sort::Plain;
      return unfolds ? owner_->unfolded(scope_, term) : Fact();
    }
    if (construction_of(awaited)) {
      return term.head()->kind == Kind::Size ? theory_->size_of_construction(awaited)
                                             : owner_->unfolded(scope_, term);
    }
    const Fact* known = scope_.construction_known(awaited);
    const Fact inner = known != nullptr ? *known : step_from(awaited);
    if (!inner.proof) return {};
    return theory_->within([&](Expr part) { return with_awaited(term, part); }, inner);
  }

  bool advance(Expr term) {
    const Fact step = step_from(term);
    if (step.proof) learn(term, step);
    return static_cast<bool>(step.proof);
  }

  /// `step` says that `term` is another.
  void learn(Expr term, const Fact& step) {
    if (term.type().is_number()) return scope_.know(step);
    const Fact* known = scope_.construction_known(term);
    if (known != nullptr) return scope_.know(theory_->chained(theory_->reversed(step), *known));
    scope_.know_construction(step);
  }

  // Last resorts

  Expr by_cases(Expr subject) {
    Exprs branches;
    for (std::size_t index = 0; index < subject.type().constructors().size(); ++index) {
      Tableau branch = *this;
      branch.scope_ = scope_.nested();
      branch.scope_.assume_case(subject, index);
      const Scope opening = branch.scope_;
      const Expr proof = branch.search();
      if (!proof || scope_.allows(proof)) return proof;
      branches.push_back(opening.close(proof));
    }
    const Expr any = theory_->syntax.variable(subject.type());
    return theory_->cases_on(subject.type())(function({any}, goal_), subject, branches);
  }

  /// That two calls are the same, where their arguments are equal by arithmetic.
  Fact sameness(Expr call, Expr other) {
    Exprs arguments = call.arguments();
    Fact whole{equal(call, call), theory_->reflexivity(call)};
    for (std::size_t index = 0; index < arguments.size() && whole.proof; ++index) {
      const Expr wanted = other.arguments()[index];
      if (theory_->reducer.convertible(arguments[index], wanted)) continue;
      const Expr claim = equal(arguments[index], wanted);
      if (!wanted.type().is_number()) return {};
      const auto changed = [&](Expr argument) {
        Exprs list = arguments;
        list[index] = argument;
        return call.head()(list);
      };
      whole = theory_->chained(
          whole, theory_->within(changed, {claim, owner_->linear_.prove(numeric_, claim)}));
      arguments[index] = wanted;
    }
    return whole;
  }

  bool identify_calls() {
    const std::size_t before = identified_.size();
    for (auto call = calls_.begin(); call != calls_.end(); ++call) {
      for (auto other = calls_.begin(); other != call && !identified_.contains(*call); ++other) {
        if (other->head() != call->head() || identified_.contains(*other)) continue;
        const Fact same = sameness(*call, *other);
        if (!same.proof) continue;
        identified_.insert(*call);
        learn(*call, same);
      }
    }
    return identified_.size() > before;
  }

  bool unfold_recursive_calls() {
    if (effort_ != Effort::Unfolding || unfoldings_ == most_recursive_unfoldings) return false;
    ++unfoldings_;
    const std::size_t before = std::exchange(unfolded_calls_, calls_.size());
    for (const Expr call : calls_ | std::views::drop(before)) {
      const Unfolding* unfolding = theory_->unfolding_of(call.head());
      if (unfolding != nullptr && unfolding->sort != Unfolding::Sort::Recursive) continue;
      if (const Fact step = owner_->unfolded(scope_, call); step.proof) learn(call, step);
    }
    return unfolded_calls_ > before;
  }

  Arithmetic* owner_;
  Theory* theory_;
  Scope scope_;
  Expr goal_;
  Effort effort_;
  Expr clash_;            ///< A proof of `False`.
  std::size_t read_ = 0;  ///< Of the scope's facts.
  std::vector<Fact> numeric_;
  std::set<Expr> met_;
  Exprs fresh_;
  Exprs stuck_;
  Exprs calls_;
  std::set<Expr> described_;
  std::set<Expr> identified_;
  std::size_t unfolded_calls_ = 0;
  unsigned unfoldings_ = 0;
  int factors_ = 0;
};

Expr Arithmetic::prove(const Scope& scope, Expr goal, Effort effort) {
  if (const auto known = proved_.find(goal); known != proved_.end() && scope.allows(known->second))
    return known->second;
  std::vector<Fact> reasons;
  if (is(goal, infix::unequal) && goal == holds(goal->parts[0])) {
    const Expr plain = operations_.meaning_of(goal->parts[0], true, reasons);
    if (!reasons.empty()) {
      reasons.push_back({plain, prove(scope, plain, effort)});
      return reasons.back().proof ? linear_.prove(reasons, goal) : Expr();
    }
  }
  Expr proof = Tableau(*this, scope, goal, Effort::Threads).search();
  effort = std::min(effort, most_);
  if (!proof && effort != Effort::Threads) proof = Tableau(*this, scope, goal, effort).search();
  if (proof) proved_[goal] = proof;
  return proof;
}

Fact Arithmetic::guard(const Scope& scope, Expr test, bool is_true) {
  std::vector<Fact> reasons;
  const Expr claim = operations_.meaning_of(test, is_true, reasons);
  return {claim, prove(scope, claim)};
}

Fact Arithmetic::instance(const Scope& scope, const Law& law, const Exprs& values, Effort effort) {
  const Substitution at = pairing(law.variables, values);
  Expr proof = law.proof(values);
  for (const Expr premiss : law.premisses) {
    if (proof) proof = proof(prove(scope, substituted(premiss, at), effort));
  }
  return {substituted(law.conclusion, at), proof};
}

Fact Arithmetic::unfolded(const Scope& scope, Expr call) {
  if (call.head()->kind == Kind::Recursor) return theory_.unrolled(call);
  const Unfolding* unfolding = theory_.unfolding_of(call.head());
  if (unfolding == nullptr) return {};
  if (!unfolding->value) return instance(scope, unfolding->equation, call.arguments());
  // Left to find it in an application, Coq might unfold the other side instead, and run it.
  return theory_.within([&](Expr function) { return function(call.arguments()); },
                        {equal(call.head(), unfolding->value), theory_.reflexivity(call.head())});
}

}  // namespace ctc::prove
