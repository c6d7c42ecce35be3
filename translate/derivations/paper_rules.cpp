#include "translate/derivations/paper_rules.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "kernel/rules.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Selection = std::vector<std::uint32_t>;

/// Above this a numeral is built by doubling, since its successors would not fit on any disk.
constexpr unsigned largest_unary_numeral = 1024;

Selection first_positions(std::size_t count) {
  Selection positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

Sequent numeric(std::size_t arity) { return {std::vector<Type>(arity), Type()}; }

Sequent selected(const Sequent& sequent, const Selection& positions) {
  Sequent result{{}, sequent.result};
  for (const std::uint32_t position : positions)
    result.context.push_back(sequent.context[position]);
  return result;
}

/// Gives `step` another justification; its label and sequent stay.
void justify(Step& step, Rule rule, std::vector<StepId> premisses, Selection selection = {}) {
  step.rule = rule;
  step.premisses = std::move(premisses);
  step.selection = std::move(selection);
}

class Numerals {
 public:
  Numerals(Derivation& steps, Budget& budget) : steps_(steps), budget_(budget) {}

  void spell(Step& step) {
    if (step.numeral == 0) return justify(step, Rule::Zero, {});
    const bool doubled = step.numeral > largest_unary_numeral && step.numeral % 2 == 0;
    const mpz_class smaller = doubled ? mpz_class(step.numeral / 2) : mpz_class(step.numeral - 1);
    budget_.spend(mpz_size(smaller.get_mpz_t()));
    const auto [known, is_new] = known_.try_emplace(smaller);
    if (is_new) {
      known->second =
          steps_.add({.conclusion = numeric(0), .rule = Rule::Numeral, .numeral = smaller});
    }
    justify(step, Rule::Cut, {known->second, doubled ? doubling() : add(1, Rule::Successor)});
  }

 private:
  StepId add(std::size_t arity, Rule rule, std::vector<StepId> premisses = {},
             Selection selection = {}) {
    return steps_.add({.conclusion = numeric(arity),
                       .rule = rule,
                       .premisses = std::move(premisses),
                       .selection = std::move(selection)});
  }

  /// `rec 0 (fun _ r => succ (succ r))`.
  StepId doubling() {
    if (!doubling_) {
      const StepId successor = add(1, Rule::Successor);
      const StepId twice =
          add(1, Rule::Cut, {successor, add(2, Rule::Structural, {successor}, {1})});
      doubling_ = add(1, Rule::Rec, {add(0, Rule::Zero), add(2, Rule::Structural, {twice}, {1})});
    }
    return *doubling_;
  }

  Derivation& steps_;
  Budget& budget_;
  std::map<mpz_class, StepId> known_;
  std::optional<StepId> doubling_;
};

/// Moves the principal of a step to the end by a `struct`, and back again in each premiss.
void make_principal_last(Derivation& steps, Step& step) {
  if (step.rule == Rule::Weakening || step.rule == Rule::Contraction) {
    Selection selection;
    for (const Arc arc : ancestry(step, 0)) selection.push_back(arc.source);
    return justify(step, Rule::Structural, step.premisses, std::move(selection));
  }
  const auto moved = [&](std::size_t length) {
    Selection order = first_positions(length);
    std::rotate(order.begin() + step.principal, order.begin() + step.principal + 1,
                order.begin() + std::ssize(step.conclusion.context));
    return order;
  };
  const Sequent right = steps[step.premisses[1]].conclusion;
  const Selection there = moved(right.context.size());
  Selection back(there.size());
  for (std::uint32_t position = 0; position < there.size(); ++position)
    back[there[position]] = position;
  const StepId restored = steps.add({.conclusion = selected(right, there),
                                     .rule = Rule::Structural,
                                     .premisses = {step.premisses[1]},
                                     .selection = back});
  const Selection order = moved(step.conclusion.context.size());
  const StepId last = steps.add({.conclusion = selected(step.conclusion, order),
                                 .rule = step.rule,
                                 .premisses = {step.premisses[0], restored},
                                 .principal = static_cast<std::uint32_t>(order.size() - 1)});
  justify(step, Rule::Structural, {last}, order);
}

/// Spells one `struct`: weaken what is dropped, contract what is repeated, then sort by exchanges.
class StructuralRun {
 public:
  StructuralRun(Derivation& steps, StepId id, Budget& budget)
      : steps_(steps),
        budget_(budget),
        whole_(steps[id]),
        open_(id),
        held_(first_positions(whole_.conclusion.context.size())) {}

  void spell() {
    const Selection& wanted = whole_.selection;
    if (held_ == wanted) return spell_idle();
    for (auto source = static_cast<std::uint32_t>(held_.size()); source-- > 0;) {
      const auto uses = std::ranges::count(wanted, source);
      if (uses == 1) continue;
      for (std::size_t at = find(source, 0); at + 1 < held_.size(); ++at) emit(Rule::Exchange, at);
      if (uses == 0) emit(Rule::Weakening, held_.size() - 1);
      for (auto copies = uses; copies > 1; --copies) emit(Rule::Contraction, held_.size() - 1);
    }
    for (std::size_t place = 0; place < wanted.size(); ++place) {
      for (std::size_t at = find(wanted[place], place); at > place; --at)
        emit(Rule::Exchange, at - 1);
    }
    steps_[last_].premisses = whole_.premisses;
  }

 private:
  std::size_t find(std::uint32_t source, std::size_t from) {
    const auto rest = std::span(held_).subspan(from);
    return from + static_cast<std::size_t>(std::ranges::find(rest, source) - rest.begin());
  }

  void emit(Rule rule, std::size_t principal) {
    budget_.spend(1 + (held_.size() / 8));
    Step& step = steps_[open_];
    step.rule = rule;
    step.principal = static_cast<std::uint32_t>(principal);
    Selection next;
    for (const Arc arc : ancestry(step, 0)) next.push_back(held_[arc.source]);
    held_ = std::move(next);
    last_ = std::exchange(open_, steps_.add({.conclusion = selected(whole_.conclusion, held_)}));
    justify(step, rule, {open_});
  }

  /// Only a cycle of nothing else keeps a step that does nothing. It becomes a cut that is dropped.
  void spell_idle() {
    Step dropped{.conclusion = whole_.conclusion,
                 .rule = Rule::Weakening,
                 .premisses = whole_.premisses,
                 .principal = static_cast<std::uint32_t>(held_.size())};
    dropped.conclusion.context.push_back(whole_.conclusion.result);
    justify(steps_[open_], Rule::Cut, {whole_.premisses.front(), steps_.add(std::move(dropped))});
  }

  Derivation& steps_;
  Budget& budget_;
  Step whole_;
  StepId open_;
  StepId last_{};
  Selection held_;  ///< For each position of the open step, the conclusion's that it continues.
};

}  // namespace

ClosedDerivation in_paper_rules(ClosedDerivation derivation, System system, Budget& budget) {
  Derivation& steps = derivation.steps;
  Numerals numerals(steps, budget);
  // Spelling a numeral adds smaller ones at the end.
  for (std::uint32_t index = 0; index < steps.size(); ++index) {
    if (Step& step = steps[StepId{index}]; step.rule == Rule::Numeral) numerals.spell(step);
  }
  if (system == System::CT) unfold_recursors(steps);
  for (const StepId id : steps.ids()) {
    Step& step = steps[id];
    if (has_principal(step.rule) && step.rule != Rule::Exchange &&
        step.principal + 1 != step.conclusion.context.size()) {
      make_principal_last(steps, step);
    }
  }
  compact(derivation);
  for (const StepId id : steps.ids()) {
    if (steps[id].rule == Rule::Structural) StructuralRun(steps, id, budget).spell();
  }
  // Each run leaves one spare step behind.
  compact(derivation);
  return derivation;
}

}  // namespace ctc::translate
