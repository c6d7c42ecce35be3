#include "core/derivation.hpp"

#include <algorithm>
#include <utility>

namespace ctc::core {

std::string_view name_of(Rule rule) {
  return rule_names.at(static_cast<std::size_t>(rule == Rule::Oracle ? Rule::Use : rule));
}

std::size_t premiss_count(const Step& step) {
  switch (step.rule) {
    case Rule::Identity:
    case Rule::Zero:
    case Rule::Numeral:
    case Rule::Successor:
    case Rule::Construct:
    case Rule::Size:
    case Rule::Use:
    case Rule::Oracle:
      return 0;
    case Rule::Exchange:
    case Rule::Weakening:
    case Rule::Contraction:
    case Rule::Structural:
    case Rule::Right:
      return 1;
    case Rule::Cut:
    case Rule::Left:
      return 2;
    case Rule::Cond:
    case Rule::Rec:
    case Rule::Case:
      break;
  }
  return step.conclusion.context[step.principal].constructors().size();
}

bool has_principal(Rule rule) {
  return rule == Rule::Exchange || rule == Rule::Weakening || rule == Rule::Contraction ||
         rule == Rule::Left || is_by_constructors(rule);
}

bool is_by_constructors(Rule rule) {
  return rule == Rule::Cond || rule == Rule::Rec || rule == Rule::Case;
}

std::int64_t default_principal(Rule rule, std::size_t length) {
  return static_cast<std::int64_t>(length) - (rule == Rule::Exchange ? 2 : 1);
}

StepId append(Derivation& derivation, const Derivation& more) {
  const auto offset = static_cast<std::uint32_t>(derivation.size());
  for (Step step : more) {
    for (StepId& premiss : step.premisses) premiss = StepId{index_of(premiss) + offset};
    derivation.add(std::move(step));
  }
  return StepId{offset};
}

Components components_of(const Derivation& derivation) {
  Successors graph;
  for (const Step& step : derivation) {
    auto& successors = graph.emplace_back();
    for (const StepId premiss : step.premisses) successors.push_back(index_of(premiss));
  }
  return find_components(graph);
}

bool could_be_in_t(const Derivation& derivation) {
  return std::ranges::count(derivation, Rule::Cond, &Step::rule) == 0 &&
         std::ranges::none_of(components_of(derivation).in_order, &Component::cyclic);
}

std::vector<StepId> steps_from(const Derivation& derivation, StepId root) {
  Store<StepId, bool> seen(derivation.size());
  std::vector<StepId> order;
  for (std::vector<StepId> pending{root}; !pending.empty();) {
    const StepId step = pending.back();
    pending.pop_back();
    if (std::exchange(seen[step], true)) continue;
    order.push_back(step);
    const auto& premisses = derivation[step].premisses;
    pending.insert(pending.end(), premisses.rbegin(), premisses.rend());
  }
  return order;
}

std::string to_string(const Sequent& sequent) {
  std::string text;
  for (const Type type : sequent.context) text += (text.empty() ? "" : ", ") + to_string(type);
  return text + (text.empty() ? "=> " : " => ") + to_string(sequent.result);
}

}  // namespace ctc::core
