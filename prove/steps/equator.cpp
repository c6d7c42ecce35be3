#include "prove/steps/equator.hpp"

#include <algorithm>

#include "prove/steps/induction.hpp"

namespace ctc::prove {
namespace {

/// Lowering takes one step of a recursor, and may have inlined another.
constexpr unsigned most_unfoldings_on_the_left = 2;

/// Only definitions that forward to one another are unfolded with no step on the left.
constexpr unsigned most_unfoldings_in_a_row = 8;

/// Whether a term could be a link's left side: the same head and tag, under the same projection.
bool has_shape_of(Expr term, const Law& link) {
  const Expr pattern = link.left();
  if (subject_of(pattern)) {
    return subject_of(term) && with_subject(term, 1, subject_of(pattern)) == pattern &&
           has_shape_of(subject_of(term), {.subject = subject_of(pattern)});
  }
  const auto may_agree = [](Expr argument, Expr wanted) {
    return argument == wanted || argument->kind != Kind::Numeral || wanted->kind != Kind::Numeral;
  };
  return term.head() == pattern.head() &&
         std::ranges::equal(term.arguments(), pattern.arguments(), may_agree);
}

/// Gives each variable of the law that is an argument of `pattern`, and has no value yet, the
/// `value_of` that argument of `term`.
void bind_arguments(const Law& law, Expr pattern, Expr term, Substitution& values,
                    const Context& value_of) {
  const Exprs wanted = pattern.arguments();
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    if (std::ranges::count(law.variables, wanted[index]) > 0 && !values.contains(wanted[index]))
      values[wanted[index]] = value_of(term.arguments()[index]);
  }
}

/// Whether some part of a term has a counterpart other than itself.
bool has_left_part(const Scope& scope, Expr term, const Substitution& given) {
  return std::ranges::any_of(parts_of(term), [&](Expr part) {
    return part->kind == Kind::Tagged || scope.links.contains(part) || given.contains(part);
  });
}

/// A recursor with its handlers.
Expr loop_in(Expr term) {
  Exprs handlers = term.arguments();
  handlers.resize(handlers_of(term.head()));
  return term.head()(handlers);
}

const Unfolding* unfolding_in(const Theory& theory, Expr side) {
  const auto found = theory.unfoldings.find(linked_head(side));
  return found != theory.unfoldings.end() ? &found->second : nullptr;
}

const Unfolding* unfolding_on_left(const Theory& theory, const Scope& scope, Expr left) {
  return scope.links.contains(linked_head(left)) ? nullptr : unfolding_in(theory, left);
}

/// As far as the simplifier may have inlined them at its head.
Expr with_definitions_unfolded(Theory& theory, Expr term) {
  constexpr int most_steps = 32;
  for (int step = 0;; ++step) {
    term = theory.reducer.head_normal(term);
    const Unfolding* unfolding = unfolding_in(theory, term);
    if (unfolding == nullptr || !unfolding->value || step == most_steps) return term;
    const Exprs subjects = subjects_in(term);
    term = with_subject(term, subjects.size() - 1, unfolding->value(subjects.back().arguments()));
  }
}

/// Two calls of a T definition at different oracles are different calls. To find that out by
/// comparing their values could take as long as running them.
bool runs_other_code(Theory& theory, Expr left, Expr right) {
  const Unfolding* unfolding = unfolding_in(theory, left);
  return unfolding != nullptr && unfolding->value &&
         !std::ranges::equal(left.arguments(), right.arguments(), [&](Expr one, Expr other) {
           return !one.type().is_function() || theory.reducer.have_one_code(one, other);
         });
}

}  // namespace

/// Both sides have no redex at the head, and are no functions.
struct Equator::Goal {
  const Scope& scope;
  Expr left;
  Expr right;

  [[nodiscard]] Expr side(bool is_left) const { return is_left ? left : right; }
};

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

// Links

std::vector<Law> Equator::links_for(const Scope& scope, Expr left, Expr right) {
  const Expr head = linked_head(left);
  std::vector<Law> links;
  if (head->kind == Kind::Tagged) links = links_of_tagged(scope, left, right);
  for (auto [link, end] = scope.links.equal_range(head); link != end; ++link)
    links.push_back(*link->second);
  std::erase_if(links, [&](const Law& link) { return !has_shape_of(left, link); });
  return links;
}

Expr Equator::by_link(const Goal& goal, const Law& law, Effort effort) {
  const std::size_t depth = subject_of(law.left()) ? 1 : 0;
  const Expr call = subjects_in(goal.left).back();
  const Expr pattern = subjects_in(law.left()).back();
  Substitution values;
  bind_arguments(law, law.right(), goal.right, values, std::identity());
  // The arguments that the right has come first, since the others are computed from them.
  Substitution given;
  Scope scope = goal.scope.nested();
  for (std::size_t index = 0; index < call.arguments().size(); ++index) {
    const Expr argument = call.arguments()[index];
    const auto value = values.find(pattern.arguments()[index]);
    if (value == values.end()) continue;
    const Fact same{equal(argument, value->second), equate(goal.scope, argument, value->second)};
    if (!same.proof) return {};
    if (argument->kind != Kind::Numeral && argument->kind != Kind::Variable) {
      given.emplace(argument, value->second);
    } else if (argument != value->second && !argument.type().is_function()) {
      scope.know(theory.within([&](Expr part) { return theory.syntax.size_of(part); }, same));
    }
  }
  bind_arguments(law, pattern, call, values,
                 [&](Expr argument) { return counterpart(goal.scope, argument, given); });
  const Exprs arguments = substituted(law.variables, values);
  if (std::ranges::count(arguments, Expr()) > 0) return {};

  const Fact link = arithmetic.instance(scope, law, arguments, effort);
  if (!link.proof) return {};
  const Expr wanted = subjects_in(link.left()).back();
  const Fact before = theory.within([&](Expr part) { return with_subject(goal.left, depth, part); },
                                    {equal(call, wanted), by_arguments(goal.scope, call, wanted)});
  const Fact after{equal(link.right(), goal.right), by_arguments(scope, link.right(), goal.right)};
  return theory
      .chained(before, theory.reducer.convertible(after.left(), after.right())
                           ? link
                           : theory.chained(link, after))
      .proof;
}

Expr Equator::counterpart(const Scope& scope, Expr left, const Substitution& given) {
  if (given.contains(left)) return given.at(left);
  theory.syntax.budget.spend();
  const Expr term = theory.reducer.head_normal(left, Reducer::Tags::KeptOnFunctions);
  if (const auto known = counterparts_.find(term);
      known != counterparts_.end() && scope.allows(known->second.proof))
    return known->second.right();
  if (!has_left_part(scope, term, given)) return term;
  if (term->kind == Kind::Lambda ||
      (term.type().is_function() && !links_for(scope, term, {}).empty())) {
    const Expr variable = theory.syntax.variable(term.type().domain());
    return lambda({variable}, counterpart(scope, term(variable), given));
  }
  const auto inner = [&](Expr part) { return counterpart(scope, part, given); };
  if (const std::vector<Law> links = links_for(scope, term, {}); !links.empty()) {
    Substitution values;
    bind_arguments(links.front(), subjects_in(links.front().left()).back(),
                   subjects_in(term).back(), values, inner);
    const bool is_whole = std::ranges::all_of(
        values, [](const auto& value) { return static_cast<bool>(value.second); });
    return is_whole ? substituted(links.front().right(), values) : Expr();
  }
  Exprs parts = term->parts;
  for (Expr& part : parts) part = inner(part);
  return theory.syntax.rebuilt(term, std::move(parts));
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

// Unlike forms

/// Nothing if the innermost subject of that side cannot be unfolded, or has been too often.
std::optional<Expr> Equator::after_unfolding(const Goal& goal, bool on_left) {
  const Exprs subjects = subjects_in(goal.side(on_left));
  const Expr call = subjects.back();
  Scope inner = goal.scope.nested();
  const auto unfolding = theory.unfoldings.find(call.head());
  const bool is_plain =
      unfolding != theory.unfoldings.end() && unfolding->second.sort == Unfolding::Sort::Plain;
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
  const Unfolding* right = unfolding_in(theory, goal.right);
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
