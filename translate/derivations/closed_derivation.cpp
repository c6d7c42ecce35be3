#include "translate/derivations/closed_derivation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <ranges>
#include <utility>

#include "kernel/derive.hpp"
#include "kernel/rules.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

void answer_oracles(Derivation& steps, const Program& primitives, System system) {
  const Evidence answers = derive(primitives, system);
  const StepId first = append(steps, answers.derivation);
  std::map<std::string_view, StepId> roots;
  for (const DefinitionId id : primitives.definitions.ids()) {
    roots[primitives.definitions[id].name] = StepId{index_of(first) + index_of(answers.roots[id])};
  }
  for (Step& step : steps) {
    if (step.rule != Rule::Oracle) continue;
    step.rule = Rule::Structural;
    step.selection.resize(step.conclusion.context.size());
    std::iota(step.selection.begin(), step.selection.end(), 0);
    step.premisses = {roots.at(name_of(step.oracle))};
  }
}

bool does_nothing(const Step& step) {
  return step.rule == Rule::Structural &&
         ancestry(step, 0) == identity_arcs(step.conclusion.context.size());
}

void merge_runs(Derivation& steps) {
  for (Step& step : steps) {
    // A step with no label is the premiss of one step only, so it can be taken over.
    while (step.rule == Rule::Structural) {
      const Step& above = steps[step.premisses.front()];
      if (above.rule != Rule::Structural || !above.label.empty() || &above == &step) break;
      std::vector<std::uint32_t> composed;
      for (const std::uint32_t position : above.selection) {
        composed.push_back(step.selection[position]);
      }
      step.selection = std::move(composed);
      step.premisses = above.premisses;
    }
  }
}

void skip_idle_steps(ClosedDerivation& derivation) {
  Derivation& steps = derivation.steps;
  Store<StepId, bool> seen(steps.size());
  Store<StepId, StepId> targets;
  for (const StepId id : steps.ids()) targets.add(id);
  for (const StepId start : steps.ids()) {
    std::vector<StepId> run;
    StepId at = start;
    for (; !std::exchange(seen[at], true) && does_nothing(steps[at]);
         at = steps[at].premisses.front()) {
      run.push_back(at);
    }
    for (const StepId idle : run) targets[idle] = targets[at];
  }
  derivation.root = targets[derivation.root];
  for (Step& step : steps) {
    for (StepId& premiss : step.premisses) premiss = targets[premiss];
  }
}

/// Gives a `struct` the name of the paper's rule, if it is one `ex`, `wk` or `cntr`.
void name_single_rule(Step& step) {
  const Arcs arcs = ancestry(step, 0);
  const std::size_t length = step.conclusion.context.size();
  const Arcs same = identity_arcs(length);
  Step single{.conclusion = step.conclusion};
  single.principal =
      static_cast<std::uint32_t>(std::ranges::mismatch(arcs, same).in1 - arcs.begin());
  if (arcs.size() + 1 == length) {
    single.rule = Rule::Weakening;
  } else if (arcs.size() == length && single.principal + 1 < length) {
    single.rule = Rule::Exchange;
  } else if (arcs.size() == length + 1 && single.principal > 0) {
    single.rule = Rule::Contraction;
    --single.principal;
  } else {
    return;
  }
  if (ancestry(single, 0) != arcs) return;
  step.rule = single.rule;
  step.principal = single.principal;
  step.selection.clear();
}

void drop_unreached(ClosedDerivation& derivation) {
  Derivation kept;
  Store<StepId, StepId> renumbered(derivation.steps.size());
  for (const StepId id : steps_from(derivation.steps, derivation.root)) {
    renumbered[id] = kept.add(std::move(derivation.steps[id]));
  }
  for (Step& step : kept) {
    for (StepId& premiss : step.premisses) premiss = renumbered[premiss];
  }
  derivation = {std::move(kept), StepId{}};
}

/// The premiss of a `case` for one constructor, which cuts in the recursor `id` at each recursive
/// field and goes on to the step that the recursor has there.
StepId with_previous_cut_in(Derivation& steps, StepId id, std::size_t side) {
  const Step& recursor = steps[id];
  const Type type = recursor.conclusion.context[recursor.principal];
  const std::vector<std::size_t> fields = recursive_fields(type, side);
  const std::size_t width = type.constructors()[side].fields.size();
  StepId above = recursor.premisses[side];
  for (const std::size_t field : std::views::reverse(fields)) {
    Sequent sequent = steps[above].conclusion;
    sequent.context.pop_back();
    Step back{.conclusion = sequent, .rule = Rule::Structural, .premisses = {id}};
    for (std::size_t position = 0; position < recursor.conclusion.context.size(); ++position) {
      std::size_t source = position < recursor.principal ? position : position + width - 1;
      if (position == recursor.principal) source = position + field;
      back.selection.push_back(static_cast<std::uint32_t>(source));
    }
    const StepId previous = steps.add(std::move(back));
    above = steps.add({.conclusion = sequent, .rule = Rule::Cut, .premisses = {previous, above}});
  }
  return above;
}

ClosedDerivation tidied(ClosedDerivation closed, System system) {
  if (system == System::CT) unfold_recursors(closed.steps);
  merge_runs(closed.steps);
  compact(closed);
  for (Step& step : closed.steps) {
    if (step.rule == Rule::Structural && step.label.empty()) name_single_rule(step);
  }
  return closed;
}

}  // namespace

void unfold_recursors(Derivation& steps) {
  for (const StepId id : steps.ids()) {
    Step& step = steps[id];
    if (step.rule != Rule::Rec) continue;
    if (step.conclusion.context[step.principal].is_data()) {
      step.rule = Rule::Case;
      for (std::size_t side = 0; side < step.premisses.size(); ++side)
        step.premisses[side] = with_previous_cut_in(steps, id, side);
      continue;
    }
    step.rule = Rule::Cond;
    step.premisses[1] = steps.add(
        {.conclusion = step.conclusion, .rule = Rule::Cut, .premisses = {id, step.premisses[1]}});
  }
}

void compact(ClosedDerivation& derivation) {
  skip_idle_steps(derivation);
  drop_unreached(derivation);
}

ClosedDerivation close_derivation(const Program& program, const Program& primitives,
                                  System system) {
  Evidence evidence = derive(program, system);
  answer_oracles(evidence.derivation, primitives, system);
  return tidied({std::move(evidence.derivation), evidence.roots[program.entry]}, system);
}

ClosedDerivation derivation_with_oracles(const Program& program, System system) {
  Evidence evidence = derive(program, system);
  return tidied({std::move(evidence.derivation), evidence.roots[program.entry]}, system);
}

}  // namespace ctc::translate
