// The equator's use of links, which turn a call on the left into one on the right.
#include <algorithm>

#include "prove/steps/equator.hpp"

namespace ctc::prove {
namespace {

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

}  // namespace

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

}  // namespace ctc::prove
