#include "kernel/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ctc::kernel {
namespace {

using namespace core;

[[noreturn]] void misapplied(const Step& step, const std::string& problem) {
  refuse(step.location, fmt::format("the rule `{}` {}", name_of(step.rule), problem));
}

void require(bool holds, const Step& step, std::string_view expected) {
  if (holds) return;
  misapplied(step, fmt::format("concludes {}, but this step's sequent is `{}`", expected,
                               to_string(step.conclusion)));
}

void check_position(const Step& step, std::size_t position) {
  if (position < step.conclusion.context.size()) return;
  misapplied(step, fmt::format("needs a type at position {} to the left of `=>` in `{}`",
                               position + 1, to_string(step.conclusion)));
}

bool is_numeric(const Sequent& sequent, std::size_t arity) {
  return sequent == Sequent{std::vector<Type>(arity), Type()};
}

void check_conclusion(const Step& step) {
  const auto& [context, result] = step.conclusion;
  if (has_principal(step.rule)) check_position(step, step.principal);
  switch (step.rule) {
    case Rule::Identity:
      return require(context == std::vector{result}, step, "`σ => σ`");
    case Rule::Zero:
    case Rule::Numeral:
      return require(is_numeric(step.conclusion, 0), step, "`=> N`");
    case Rule::Successor:
      return require(is_numeric(step.conclusion, 1), step, "`N => N`");
    case Rule::Oracle:
      return require(is_numeric(step.conclusion, arity_of(step.oracle)), step,
                     "the type of its operation");
    case Rule::Exchange:
      return check_position(step, std::size_t{step.principal} + 1);
    case Rule::Structural:
      for (const std::uint32_t position : step.selection) check_position(step, position);
      return;
    case Rule::Left:
      return require(context[step.principal].is_function(), step,
                     fmt::format("a function type at position {}", step.principal + 1));
    case Rule::Right:
      return require(result.is_function(), step, "a function type to the right of `=>`");
    case Rule::Cond:
      return require(context[step.principal].is_number(), step,
                     fmt::format("`N` at position {}", step.principal + 1));
    case Rule::Rec:
    case Rule::Case:
      return require(!context[step.principal].is_function(), step,
                     fmt::format("`N` or a data type at position {}", step.principal + 1));
    case Rule::Construct:
      return require(result.is_data() && step.constructor < result.constructors().size() &&
                         context == result.constructors()[step.constructor].fields,
                     step, "the constructor's type from the types of its fields");
    case Rule::Size:
      return require(context.size() == 1 && context.front().is_data() && result.is_number(), step,
                     "`D => N`, for a data type D");
    case Rule::Weakening:
    case Rule::Contraction:
    case Rule::Cut:
    case Rule::Use:
      return;
  }
}

/// The types that stand for the principal in a premiss of `cond`, `case` or `rec`.
const std::vector<Type>& fields_in(const Step& step, std::size_t side) {
  return step.conclusion.context[step.principal].constructors()[side].fields;
}

std::string describe_premiss(const Step& step, std::size_t side) {
  if (step.premisses.size() == 1) return "its premiss";
  if (is_by_constructors(step.rule) && step.conclusion.context[step.principal].is_data()) {
    return fmt::format("its premiss for `{}`",
                       step.conclusion.context[step.principal].constructors()[side].name);
  }
  return side == 0 ? "its left premiss" : "its right premiss";
}

Sequent expected_premiss(const Derivation& derivation, const Step& step, std::size_t side) {
  const auto& [context, result] = step.conclusion;
  Sequent premiss{{}, result};
  Type introduced = result;  // As in `rec`.
  if (step.rule == Rule::Cut) {
    introduced = derivation[step.premisses[0]].conclusion.result;
    if (side == 0) premiss.result = introduced;
  } else if (step.rule == Rule::Left) {
    introduced = context[step.principal].codomain();
    if (side == 0) premiss.result = context[step.principal].domain();
  } else if (step.rule == Rule::Right) {
    introduced = result.domain();
    premiss.result = result.codomain();
  }
  for (const Arc arc : ancestry(step, side)) {
    premiss.context.push_back(arc.is_new() ? introduced : context[arc.source]);
  }
  if (is_by_constructors(step.rule))
    std::ranges::copy(fields_in(step, side), premiss.context.begin() + step.principal);
  return premiss;
}

void check_step(const Derivation& derivation, const Step& step, System system) {
  if (system == System::T && step.rule == Rule::Cond) {
    misapplied(step, "belongs to CT; use `rec`, or put the derivation in a .ct file");
  }
  check_conclusion(step);
  const std::size_t count = premiss_count(step);
  if (step.premisses.size() != count) {
    misapplied(step, fmt::format("has {} {}, but this step gives {}", count,
                                 count == 1 ? "premiss" : "premisses", step.premisses.size()));
  }
  for (std::size_t side = 0; side < count; ++side) {
    const Step& premiss = derivation[step.premisses[side]];
    const Sequent expected = expected_premiss(derivation, step, side);
    if (premiss.conclusion == expected) continue;
    misapplied(step, fmt::format("needs `{}` as {}, but `{}` is `{}`", to_string(expected),
                                 describe_premiss(step, side), premiss.label,
                                 to_string(premiss.conclusion)));
  }
}

void check_finite(const Derivation& derivation) {
  for (const Component& component : components_of(derivation).in_order) {
    if (!component.cyclic) continue;
    const Step& step = derivation[StepId{component.nodes.front()}];
    refuse(step.location,
           fmt::format("the step `{}` is on a cycle, and a derivation of T is finite", step.label),
           {{{}, "use the rule `rec`, or put the derivation in a .ct file"}});
  }
}

}  // namespace

Arcs ancestry(const Step& step, std::size_t premiss) {
  Arcs arcs = identity_arcs(step.conclusion.context.size());
  const auto principal = [&] { return arcs.begin() + step.principal; };
  switch (step.rule) {
    case Rule::Exchange:
      std::iter_swap(principal(), principal() + 1);
      break;
    case Rule::Weakening:
      arcs.erase(principal());
      break;
    case Rule::Contraction:
      arcs.insert(principal(), Arc{step.principal});
      break;
    case Rule::Structural:
      arcs.clear();
      for (const std::uint32_t position : step.selection) arcs.push_back({position});
      break;
    case Rule::Cut:
      if (premiss == 1) arcs.emplace_back();
      break;
    case Rule::Right:
      arcs.emplace_back();
      break;
    case Rule::Left:
      *principal() = {};
      if (premiss == 0) arcs.erase(principal());
      break;
    case Rule::Cond:
    case Rule::Rec:
    case Rule::Case: {
      Arcs fields;
      for (const Type field : fields_in(step, premiss))
        fields.push_back(field.is_function() ? Arc{} : Arc{step.principal, true});
      arcs.insert(arcs.erase(principal()), fields.begin(), fields.end());
      if (step.rule != Rule::Rec) break;
      arcs.resize(arcs.size() +
                  recursive_fields(step.conclusion.context[step.principal], premiss).size());
      break;
    }
    case Rule::Construct:
    case Rule::Size:
    case Rule::Identity:
    case Rule::Zero:
    case Rule::Numeral:
    case Rule::Successor:
    case Rule::Use:
    case Rule::Oracle:
      throw std::logic_error("an initial sequent has no premiss");
  }
  return arcs;
}

void check_rules(const Derivation& derivation, System system) {
  for (const Step& step : derivation) check_step(derivation, step, system);
  if (system == System::T) check_finite(derivation);
}

}  // namespace ctc::kernel
