#include "prove/steps/equator.hpp"

#include <algorithm>

#include "prove/steps/induction.hpp"

namespace ctc::prove {
namespace {

/// Two calls of a T definition at different oracles are different calls. To find that out by
/// comparing their values could take as long as running them.
bool runs_other_code(Theory& theory, Expr left, Expr right) {
  const Unfolding* unfolding = theory.unfolding_of(linked_head(left));
  return unfolding != nullptr && unfolding->value &&
         !std::ranges::equal(left.arguments(), right.arguments(), [&](Expr one, Expr other) {
           return !one.type().is_function() || theory.reducer.have_one_code(one, other);
         });
}

}  // namespace

Expr Equator::equate(const Scope& scope, Expr left, Expr right) {
  if (!left || !right || left.type() != right.type()) return {};
  if (theory.reducer.convertible(left, right)) return theory.reflexivity(right);
  if (const auto known = proved_.find({left, right});
      known != proved_.end() && scope.allows(known->second))
    return known->second;
  theory.syntax.budget.spend(4);
  Expr proof;
  if (left.type().is_function()) {
    Scope inner = scope.nested();
    const Expr argument = inner.bind(theory.syntax.variable(left.type().domain()));
    proof = theory.by_extensionality(left, right, argument,
                                     equate(inner, left(argument), right(argument)));
  } else {
    proof = at_ground({scope, theory.reducer.head_normal(left, Reducer::Tags::KeptOnFunctions),
                       theory.reducer.head_normal(right)});
  }
  if (!proof) return {};
  if (const Expr normal = theory.reducer.head_normal(left, Reducer::Tags::KeptOnFunctions);
      linked_head(normal)->kind == Kind::Tagged)
    counterparts_[normal] = {equal(left, right), proof};
  return proved_[{left, right}] = proof;
}

Expr Equator::equate_body(const Scope& scope, Expr left, Expr right, bool of_left) {
  const Goal goal{scope, left, right};
  return after_step(goal, of_left, 0, arithmetic.unfolded(scope, goal.side(of_left)));
}

Expr Equator::establish(const Scope& scope, const Law& law) {
  Scope inner = scope.nested();
  inner.enter(law);
  return inner.close(equate(inner, law.left(), law.right()));
}

Expr Equator::after_step(const Goal& goal, bool on_left, std::size_t depth, const Fact& step) {
  if (!step.proof) return {};
  const auto changed = [&](Expr part) {
    const Expr side = with_subject(goal.side(on_left), depth, part);
    return on_left ? equal(side, goal.right) : equal(goal.left, side);
  };
  const Expr rest = changed(step.right());
  return theory.rewritten(changed, step, equate(goal.scope, rest->parts[0], rest->parts[1]));
}

Expr Equator::at_ground(const Goal& goal) {
  for (const bool on_left : {true, false}) {
    const Exprs subjects = subjects_in(goal.side(on_left));
    for (std::size_t depth = 1; depth < subjects.size(); ++depth) {
      if (const Fact* known = goal.scope.construction_known(subjects[depth]))
        return after_step(goal, on_left, depth, *known);
    }
  }
  if (const Expr proof = by_likeness(goal)) return proof;
  if (goal.left.type().is_number() && !subject_of(goal.left) && !subject_of(goal.right)) {
    if (const Expr proof =
            arithmetic.prove(goal.scope, equal(goal.left, goal.right), Effort::Threads))
      return proof;
  }
  if (const auto proof = by_conversion(goal)) return *proof;
  if (const auto proof = by_decision(goal)) return *proof;
  if (const auto proof = by_unfolding(goal)) return *proof;
  return by_last_resort(goal);
}

// Like forms

Expr Equator::by_likeness(const Goal& goal) {
  const auto& [scope, left, right] = goal;
  if (left.head() == right.head() && !subject_of(left) && !runs_other_code(theory, left, right)) {
    // The second operand is compared where the first has not decided.
    if (connective_as_match(left) != left)
      return equate(scope, connective_as_match(left), connective_as_match(right));
    const bool has_other_handlers =
        counted_by(left) && !theory.reducer.convertible(loop_in(left), loop_in(right));
    if (has_other_handlers && theory.reducer.only_matches(left) &&
        theory.reducer.only_matches(right)) {
      const Fact match = theory.unrolled(left);
      return theory
          .chained(match,
                   {equal(match.right(), right), equate_body(scope, match.right(), right, false)})
          .proof;
    }
    if (const Expr proof =
            has_other_handlers ? by_recursion(goal) : by_arguments(scope, left, right))
      return proof;
  }
  const std::vector<Law> links = links_for(scope, left, right);
  for (const Effort effort : {Effort::Threads, Effort::Unfolding}) {
    for (const Law& link : links) {
      if (link.right().head() != right.head()) continue;
      if (const Expr proof = by_link(goal, link, effort)) return proof;
    }
  }
  return links.empty() ? by_common_subject(goal) : Expr();
}

Expr Equator::by_arguments(const Scope& scope, Expr left, Expr right) {
  if (scope.unfolded_in_a_row > 0) {
    Scope inner = scope.nested();
    inner.unfolded_in_a_row = 0;
    return by_arguments(inner, left, right);
  }
  const Exprs given = left.arguments();
  Exprs arguments = right.arguments();
  Expr proof = theory.reflexivity(right);
  for (std::size_t index = 0; index < given.size() && proof; ++index) {
    const Fact same{equal(given[index], arguments[index]),
                    equate(scope, given[index], arguments[index])};
    const auto goal = [&](Expr argument) {
      Exprs changed = arguments;
      changed[index] = argument;
      return equal(right.head()(changed), right);
    };
    proof = theory.rewritten(goal, same, proof);
    arguments[index] = given[index];
  }
  return proof;
}

/// Two recursors agree at every part of the subject, by induction.
Expr Equator::by_recursion(const Goal& goal) {
  Syntax& syntax = theory.syntax;
  const Expr loop = loop_in(goal.left);
  const Expr other = loop_in(goal.right);
  const Expr whole = counted_by(goal.right);
  const Exprs all = goal.right.arguments();
  const Exprs rest(all.begin() + std::ssize(other.arguments()), all.end());
  const Fact arguments{equal(goal.left, loop(rest)),
                       by_arguments(goal.scope, goal.left, loop(rest))};
  if (!arguments.proof) return {};

  const core::Type result = loop.type().codomain();
  const auto agreement = [&](Expr part, Expr value) {
    const Exprs later = syntax.variables(result.parameters());
    return Law{later, theory.is_part(part, whole), equal(value(later), other(part, later))};
  };
  const auto step = [&](Scope& inner, const Law& law, Expr, const std::vector<Law>& hypotheses) {
    for (const Law& hypothesis : hypotheses) inner.add_link(hypothesis);
    return equate_body(inner, law.left(), law.right(), false);
  };
  Law everywhere = agreement(whole, loop(whole));
  everywhere.proof = induct_on_recursor(theory, goal.scope, loop, agreement, step)(whole);
  return theory
      .chained(arguments,
               arithmetic.instance(goal.scope, everywhere, {rest.begin() + 1, rest.end()}))
      .proof;
}

// Matches

/// `subjects` says that the subject on the left is the one on the right.
Expr Equator::by_cases(const Goal& goal, const Context& left, const Context& right,
                       const Fact& subjects, bool is_one_sided) {
  const Expr subject = subjects.right();
  const auto claim = [&](Expr value) { return equal(left(value), right(value)); };
  Exprs branches;
  for (std::size_t index = 0; index < subject.type().constructors().size(); ++index) {
    Scope inner = goal.scope.nested();
    const Fact known = inner.assume_case(subject, index);
    inner.know_construction(theory.chained(subjects, known));
    if (!is_one_sided) inner.unfolded_in_a_row = 0;
    const auto dead = [&](Effort effort) {
      return theory.absurd(claim(known.right()),
                           arithmetic.prove(inner, falsity(theory.syntax), effort));
    };
    Expr proof = is_one_sided ? dead(Effort::Threads) : Expr();
    if (!proof) proof = equate(inner, left(known.right()), right(known.right()));
    if (!proof) proof = dead(theory.has_norms ? Effort::Unfolding : Effort::Threads);
    if (!proof) return {};
    branches.push_back(inner.close(proof));
  }
  const Expr any = theory.syntax.variable(subject.type());
  return theory.rewritten(
      [&](Expr value) { return equal(left(value), right(subject)); }, subjects,
      theory.cases_on(subject.type())(function({any}, claim(any)), subject, branches));
}

Expr Equator::by_common_subject(const Goal& goal) {
  const Exprs lefts = subjects_in(goal.left);
  const Exprs rights = subjects_in(goal.right);
  for (std::size_t other = 1; other < rights.size(); ++other) {
    for (std::size_t depth = 1; depth < lefts.size(); ++depth) {
      const Fact same{equal(lefts[depth], rights[other]),
                      equate(goal.scope, lefts[depth], rights[other])};
      if (!same.proof) continue;
      return by_cases(
          goal, [&](Expr value) { return with_subject(goal.left, depth, value); },
          [&](Expr value) { return with_subject(goal.right, other, value); }, same, false);
    }
  }
  return {};
}

/// Takes the one branch of a match on a number that arithmetic leaves.
std::optional<Expr> Equator::by_decision(const Goal& goal) {
  for (const bool on_left : {true, false}) {
    const Exprs subjects = subjects_in(goal.side(on_left));
    for (std::size_t depth = 1; depth < subjects.size(); ++depth) {
      if (!subjects[depth].type().is_number()) continue;
      const Expr number = on_left ? counterpart(goal.scope, subjects[depth]) : subjects[depth];
      if (!number ||
          !(arithmetic.prove(goal.scope, holds(number), Effort::Threads) ||
            arithmetic.prove(goal.scope, equal(number, theory.syntax.numeral(0)), Effort::Threads)))
        continue;
      const Fact same{equal(subjects[depth], number), equate(goal.scope, subjects[depth], number)};
      if (!same.proof) continue;
      const auto at = [&](bool is_left) {
        return [&, is_left](Expr value) {
          return is_left == on_left ? with_subject(goal.side(is_left), depth, value)
                                    : goal.side(is_left);
        };
      };
      return by_cases(goal, at(true), at(false), same, true);
    }
  }
  return std::nullopt;
}

}  // namespace ctc::prove
