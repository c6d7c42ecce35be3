#include "translate/derivations/rewriting.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "kernel/rules.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

std::size_t operands_of(const Step& step) {
  return step.conclusion.context.size() + (step.rule == Rule::Right ? 1 : 0);
}

bool waits_for_number(const Step& step) {
  return is_by_constructors(step.rule) && step.conclusion.context[step.principal].is_number();
}

bool waits_for_data(const Step& step) {
  return is_by_constructors(step.rule) && !waits_for_number(step);
}

Coterm::Pointer shifted(const Coterm::Pointer& term, const mpz_class& by) {
  if (by == 0) return term;
  auto result = std::make_shared<Coterm>(*term);
  result->successors += by;
  return result;
}

}  // namespace

Rewriter::Term Rewriter::numeral(mpz_class value) {
  return std::make_shared<Coterm>(Coterm{std::move(value)});
}

bool Rewriter::is_constructed(const Coterm& term) const {
  return term.head && steps_[*term.head].rule == Rule::Construct &&
         term.arguments.size() == operands_of(steps_[*term.head]);
}

mpz_class Rewriter::size_of(const Coterm& normal) const {
  if (!is_constructed(normal)) return normal.successors;
  mpz_class size = 1;
  for (const Term& field : normal.arguments) size += size_of(*field);
  return size;
}

Datum Rewriter::datum_in(const Coterm& normal) const {
  Datum datum;
  for (std::vector pending{&normal}; !pending.empty();) {
    const Coterm& term = *pending.back();
    pending.pop_back();
    if (!is_constructed(term)) {
      datum.push_back(term.successors);
      continue;
    }
    datum.emplace_back(steps_[*term.head].constructor);
    for (const Term& field : std::views::reverse(term.arguments)) pending.push_back(field.get());
  }
  return datum;
}

Rewriter::Term Rewriter::by_constructor(StepId head, const std::vector<Term>& context) const {
  const Step& step = steps_[head];
  const Coterm& value = *context[step.principal];
  const Step& built = steps_[*value.head];
  std::vector<Term> inherited = context;
  inherited.insert(inherited.erase(inherited.begin() + step.principal), value.arguments.begin(),
                   value.arguments.end());
  if (step.rule == Rule::Rec) {
    for (const std::size_t field : recursive_fields(built.conclusion.result, built.constructor)) {
      std::vector<Term> below = context;
      below[step.principal] = value.arguments[field];
      inherited.push_back(apply(head, std::move(below)));
    }
  }
  return apply(step.premisses[built.constructor], std::move(inherited));
}

bool Rewriter::is_redex(const Coterm& term) const {
  const Step& step = steps_[*term.head];
  if (term.arguments.size() < operands_of(step) || step.rule == Rule::Construct) return false;
  if (step.rule == Rule::Size) return term.arguments.front()->redexes == 0;
  if (waits_for_data(step)) return is_constructed(*term.arguments[step.principal]);
  if (!waits_for_number(step)) return true;
  const Coterm& number = *term.arguments[step.principal];
  return number.successors > 0 || !number.head;
}

Rewriter::Term Rewriter::apply(StepId head, std::vector<Term> arguments) const {
  if (steps_[head].rule == Rule::Zero) return numeral(0);
  if (steps_[head].rule == Rule::Numeral) return numeral(steps_[head].numeral);
  if (steps_[head].rule == Rule::Successor && !arguments.empty())
    return shifted(arguments.front(), 1);
  constexpr double most_counted = 1e300;
  auto term = std::make_shared<Coterm>(Coterm{0, head, std::move(arguments)});
  term->redexes = is_redex(*term) ? 1 : 0;
  for (const Term& argument : term->arguments)
    term->redexes = std::min(term->redexes + argument->redexes, most_counted);
  return term;
}

Rewriter::Term Rewriter::applied(const Term& function, std::span<const Term> arguments) const {
  if (arguments.empty()) return function;
  std::vector<Term> all = function->arguments;
  all.insert(all.end(), arguments.begin(), arguments.end());
  return apply(*function->head, std::move(all));
}

Rewriter::Term Rewriter::contractum(const Coterm& redex) const {
  const Step& step = steps_[*redex.head];
  const auto rest = std::span(redex.arguments).subspan(operands_of(step));
  std::vector<Term> context(redex.arguments.begin(), redex.arguments.end() - std::ssize(rest));
  const auto premiss = [&](std::size_t side, const Term& introduced = nullptr) {
    std::vector<Term> inherited;
    for (const Arc arc : ancestry(step, side))
      inherited.push_back(arc.is_new() ? introduced : context[arc.source]);
    return apply(step.premisses[side], std::move(inherited));
  };
  Term result;
  if (step.rule == Rule::Identity) {
    result = context.front();
  } else if (step.rule == Rule::Cut) {
    result = premiss(1, premiss(0));
  } else if (step.rule == Rule::Left) {
    result = premiss(1, applied(context[step.principal], std::vector{premiss(0)}));
  } else if (step.rule == Rule::Right) {
    result = premiss(0, context.back());
  } else if (step.rule == Rule::Size) {
    result = numeral(size_of(*context.front()));
  } else if (waits_for_data(step)) {
    result = by_constructor(*redex.head, context);
  } else if (waits_for_number(step) && context[step.principal]->successors > 0) {
    context[step.principal] = shifted(context[step.principal], -1);
    result = premiss(1, apply(*redex.head, context));
  } else {
    result = premiss(0);
  }
  return applied(result, rest);
}

std::optional<std::size_t> Rewriter::choose(const Coterm& term) {
  const Step& step = steps_[*term.head];
  const bool is_ready = is_redex(term);
  if (strategy_ == Strategy::Outermost && step.rule != Rule::Construct) {
    if (is_ready) return std::nullopt;
    if (term.arguments.size() >= operands_of(step)) return step.principal;
  }
  // The standard's distributions differ between libraries, and a seed should not.
  double draw = strategy_ == Strategy::Random
                    ? std::ldexp(static_cast<double>(random_()), -64) * term.redexes
                    : 0;
  std::optional<std::size_t> last;
  for (std::size_t index = 0; index < term.arguments.size(); ++index) {
    if (term.arguments[index]->redexes == 0) continue;
    last = index;
    draw -= term.arguments[index]->redexes;
    if (draw < 0) return index;
  }
  return is_ready ? std::nullopt : last;
}

std::optional<Rule> Rewriter::reduce(Term& term) {
  if (term->redexes == 0) return std::nullopt;
  std::optional<Rule> rule = steps_[*term->head].rule;
  if (const auto index = choose(*term)) {
    std::vector<Term> arguments = term->arguments;
    rule = reduce(arguments[*index]);
    term = shifted(apply(*term->head, std::move(arguments)), term->successors);
  } else {
    term = shifted(contractum(*term), term->successors);
  }
  return rule;
}

}  // namespace ctc::translate
