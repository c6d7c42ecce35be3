// What the equator does where the two sides begin differently.
#include <algorithm>

#include "prove/steps/equator.hpp"

namespace ctc::prove {
namespace {

/// Lowering takes one step of a recursor, and may have inlined another.
constexpr unsigned most_unfoldings_on_the_left = 2;

/// Only definitions that forward to one another are unfolded with no step on the left.
constexpr unsigned most_unfoldings_in_a_row = 8;

const Unfolding* unfolding_on_left(const Theory& theory, const Scope& scope, Expr left) {
  return scope.links.contains(linked_head(left)) ? nullptr : theory.unfolding_of(linked_head(left));
}

/// As far as the simplifier may have inlined them at its head.
Expr with_definitions_unfolded(Theory& theory, Expr term) {
  constexpr int most_steps = 32;
  for (int step = 0;; ++step) {
    term = theory.reducer.head_normal(term);
    const Unfolding* unfolding = theory.unfolding_of(linked_head(term));
    if (unfolding == nullptr || !unfolding->value || step == most_steps) return term;
    const Exprs subjects = subjects_in(term);
    term = with_subject(term, subjects.size() - 1, unfolding->value(subjects.back().arguments()));
  }
}

}  // namespace

/// Nothing if the innermost subject of that side cannot be unfolded, or has been too often.
std::optional<Expr> Equator::after_unfolding(const Goal& goal, bool on_left) {
  const Exprs subjects = subjects_in(goal.side(on_left));
  const Expr call = subjects.back();
  Scope inner = goal.scope.nested();
  const Unfolding* unfolding = theory.unfolding_of(call.head());
  const bool is_plain = unfolding != nullptr && unfolding->sort == Unfolding::Sort::Plain;
  unsigned& count = on_left ? inner.unfolded[counted_by(call) ? loop_in(call) : call.head()]
                            : inner.unfolded_in_a_row;
  if (!is_plain) ++count;
  if (!is_plain && count > (on_left ? most_unfoldings_on_the_left : most_unfoldings_in_a_row))
    return std::nullopt;
  if (on_left && is_plain) inner.unfolded_in_a_row = 0;
  const Fact step = arithmetic.unfolded(inner, call);
  if (!step.proof) return std::nullopt;
  return after_step({inner, goal.left, goal.right}, on_left, subjects.size() - 1, step);
}

/// A call on the right may be the one that the left is coming to, so only an alias is unfolded
/// there.
std::optional<Expr> Equator::by_conversion(const Goal& goal) {
  if (theory.reducer.is_alias(linked_head(goal.right))) return after_unfolding(goal, false);
  const Unfolding* left = unfolding_on_left(theory, goal.scope, goal.left);
  return left != nullptr && left->value ? after_unfolding(goal, true) : std::nullopt;
}

std::optional<Expr> Equator::by_unfolding(const Goal& goal) {
  for (const bool on_left : {false, true}) {
    if (const Fact* known = goal.scope.construction_known(goal.side(on_left)))
      return after_step(goal, on_left, 0, *known);
  }
  const Unfolding* left = unfolding_on_left(theory, goal.scope, goal.left);
  const Unfolding* right = theory.unfolding_of(linked_head(goal.right));
  const bool has_equation = right != nullptr && !right->value;
  const bool left_is_first = left != nullptr && has_equation && left->rank > right->rank;
  if (left_is_first || has_equation) {
    if (const auto proof = after_unfolding(goal, left_is_first)) return proof;
  }
  if (const auto proof = by_unrolling(goal)) return proof;
  return right != nullptr && right->value ? after_unfolding(goal, false) : std::nullopt;
}

/// A recursor on one side may be a match on the other.
std::optional<Expr> Equator::by_unrolling(const Goal& goal) {
  for (const bool on_left : {true, false}) {
    const Expr counted = counted_by(subjects_in(goal.side(on_left)).back());
    if (!counted) continue;
    const Exprs others = subjects_in(goal.side(!on_left));
    const Expr tidied = with_definitions_unfolded(theory, counted);
    const bool is_matched = std::any_of(others.begin() + 1, others.end(), [&](Expr other) {
      return static_cast<bool>(on_left ? equate(goal.scope, counted, other)
                                       : equate(goal.scope, other, counted));
    });
    if (!is_matched && !construction_of(tidied) && tidied->kind != Kind::Numeral &&
        goal.scope.construction_known(counted) == nullptr)
      continue;
    if (const auto proof = after_unfolding(goal, on_left)) return proof;
  }
  return std::nullopt;
}

Expr Equator::by_last_resort(const Goal& goal) {
  const Exprs lefts = subjects_in(goal.left);
  const auto same_side = [](Expr side) { return [side](Expr) { return side; }; };
  // A link may be used with no call on the right to guide it.
  for (std::size_t depth = 0; depth < lefts.size(); ++depth) {
    if (links_for(goal.scope, lefts[depth], {}).empty()) continue;
    const Expr other = counterpart(goal.scope, lefts[depth]);
    if (!other || (depth == 0 && other.head() == goal.right.head())) return {};
    const Goal linked{goal.scope, lefts[depth], theory.reducer.head_normal(other)};
    return after_step(goal, true, depth, {equal(lefts[depth], other), by_likeness(linked)});
  }
  const Expr innermost = lefts.back();
  if (innermost.head()->kind == Kind::Tagged && !subject_of(goal.right)) {
    const Expr untagged = innermost.head()->parts.front()(innermost.arguments());
    return equate(goal.scope, with_subject(goal.left, lefts.size() - 1, untagged), goal.right);
  }
  if (lefts.size() > 1 && innermost.head()->kind != Kind::Tagged) {
    const Expr subject = counterpart(goal.scope, innermost);
    const Fact same{equal(innermost, subject), equate(goal.scope, innermost, subject)};
    if (!same.proof) return {};
    return by_cases(
        goal, [&](Expr value) { return with_subject(goal.left, lefts.size() - 1, value); },
        same_side(goal.right), same, true);
  }
  const Exprs rights = subjects_in(goal.right);
  if (rights.size() == 1) return {};
  const Fact same{equal(rights.back(), rights.back()), theory.reflexivity(rights.back())};
  return by_cases(
      goal, same_side(goal.left),
      [&](Expr value) { return with_subject(goal.right, rights.size() - 1, value); }, same, true);
}

}  // namespace ctc::prove
