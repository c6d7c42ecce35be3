#include "render/pictures/figure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "kernel/rules.hpp"
#include "render/pictures/markup.hpp"
#include "render/pictures/pagination.hpp"
#include "render/pictures/thread_colours.hpp"

namespace ctc::render {
namespace {

using namespace core;
using namespace kernel;

/// A shared subtree of so few steps is drawn again, not named.
constexpr std::size_t largest_repeated = 3;

bool is_structural(Rule rule) {
  return rule == Rule::Exchange || rule == Rule::Weakening || rule == Rule::Contraction ||
         rule == Rule::Structural;
}

/// The paper's rules that it takes to make these arcs from `length` types.
std::string rules_in_run(const Arcs& arcs, std::size_t length) {
  const std::size_t kept = std::set(arcs.begin(), arcs.end()).size();
  std::vector<std::string_view> rules;
  if (kept < length) rules.emplace_back("wk");
  if (kept < arcs.size()) rules.emplace_back("cntr");
  if (rules.empty() || !std::ranges::is_sorted(arcs)) rules.emplace_back("ex");
  return fmt::format("{}", fmt::join(rules, ","));
}

std::string constructor_label(Type type, std::size_t constructor) {
  return type.is_tuple() ? "×" : type.constructors()[constructor].name;
}

std::string arm_label(const Step& step, std::size_t side) {
  if (!is_by_constructors(step.rule) || step.premisses.size() == 1) return "";
  const Type type = step.conclusion.context[step.principal];
  return type.is_data() ? constructor_label(type, side) : "";
}

/// Unfolds the graph into trees.
class Unfolder {
 public:
  using NodeId = Figure::NodeId;
  using Kind = Figure::Kind;

  Unfolder(const Derivation& derivation, const FigureOptions& options)
      : derivation_(derivation), options_(options), facts_(derivation.size()) {
    for (std::size_t index = 0; index < options.bad_loop.size(); ++index) {
      bad_edges_.emplace(options.bad_loop[index],
                         options.bad_loop[(index + 1) % options.bad_loop.size()]);
      facts_[options.bad_loop[index]].is_bad = true;
    }
  }

  Figure run(StepId root) && {
    survey(root);
    for (pending_ = {root}; figure_.parts.size() < pending_.size();)
      figure_.parts.push_back(draw(pending_[figure_.parts.size()]));
    for (const auto& [link, target] : links_) figure_.nodes[link].target = facts_[target].node;
    return std::move(figure_);
  }

 private:
  struct Facts {
    std::size_t uses = 0;  ///< Back-edges apart.
    std::size_t size = 0;  ///< As a tree, as far as it matters.
    bool is_open = false;
    bool is_companion = false;
    bool is_part = false;
    bool is_bad = false;
    NodeId node{};
  };

  void survey(StepId id) {
    Facts& facts = facts_[id];
    if (facts.uses++ > 0) return;
    facts.is_open = true;
    facts.size = 1;
    for (const StepId premiss : derivation_[id].premisses) {
      const bool goes_back = facts_[premiss].is_open;
      if (goes_back) {
        facts_[premiss].is_companion = true;
        back_edges_.emplace(id, premiss);
      } else {
        survey(premiss);
      }
      facts.size = std::min(facts.size + (goes_back ? largest_repeated : facts_[premiss].size),
                            largest_repeated + 1);
    }
    facts.is_open = false;
  }

  [[nodiscard]] bool is_shared(StepId id) const {
    return facts_[id].uses > 1 && facts_[id].size > largest_repeated;
  }

  [[nodiscard]] bool continues_run(StepId id) const {
    return options_.merge_runs && is_structural(derivation_[id].rule) && !facts_[id].is_companion &&
           !is_shared(id);
  }

  NodeId draw(StepId id) {
    const Step& step = derivation_[id];
    const NodeId result = facts_[id].node = figure_.nodes.add(
        {.step = &step, .is_on_bad_loop = facts_[id].is_bad, .rule = rule_label(step)});
    Figure::Node& node = figure_.nodes[result];
    if (step.rule == Rule::Construct)
      node.constructor = constructor_label(step.conclusion.result, step.constructor);
    if (facts_[id].is_companion) node.mark = ++marks_;
    for (std::size_t side = 0; side < step.premisses.size(); ++side) {
      Arcs arcs = ancestry(step, side);
      StepId below = id;
      StepId above = step.premisses[side];
      for (; is_structural(step.rule) && continues_run(above);
           above = derivation_[above].premisses.front()) {
        arcs = compose(arcs, ancestry(derivation_[below = above], 0));
      }
      node.is_run = below != id || step.rule == Rule::Structural;
      if (node.is_run) node.rule = rules_in_run(arcs, step.conclusion.context.size());
      node.premisses.push_back(draw_premiss(below, above));
      figure_.nodes[node.premisses.back()].arcs = std::move(arcs);
      figure_.nodes[node.premisses.back()].arm = arm_label(step, side);
    }
    if (has_principal(step.rule) && !node.is_run) node.principal = step.principal;
    return result;
  }

  NodeId draw_premiss(StepId below, StepId above) {
    const bool goes_back = back_edges_.contains({below, above});
    if (!goes_back && !is_shared(above)) return draw(above);
    if (!goes_back && !std::exchange(facts_[above].is_part, true)) pending_.push_back(above);
    const NodeId link = figure_.nodes.add({.step = &derivation_[above],
                                           .kind = goes_back ? Kind::BackEdge : Kind::Reference,
                                           .is_on_bad_loop = bad_edges_.contains({below, above})});
    links_.emplace_back(link, above);
    return link;
  }

  static std::string rule_label(const Step& step) {
    if (step.rule == Rule::Zero || step.rule == Rule::Numeral) return abridged(step.numeral);
    return std::string(step.rule == Rule::Oracle ? name_of(step.oracle) : name_of(step.rule));
  }

  const Derivation& derivation_;
  const FigureOptions& options_;
  Store<StepId, Facts> facts_;
  std::set<std::pair<StepId, StepId>> back_edges_;
  std::set<std::pair<StepId, StepId>> bad_edges_;
  std::vector<StepId> pending_;
  std::vector<std::pair<NodeId, StepId>> links_;
  unsigned marks_ = 0;
  Figure figure_;
};

}  // namespace

Figure figure_of(const Derivation& derivation, StepId root, const std::string& name,
                 const FigureOptions& options) {
  Figure figure = Unfolder(derivation, options).run(root);
  colour_threads(figure);
  paginate(figure, name, options);
  return figure;
}

}  // namespace ctc::render
