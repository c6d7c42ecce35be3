#include "backend/recurrences/final_values.hpp"

#include <algorithm>
#include <ranges>
#include <vector>

namespace ctc::backend {
namespace {

using namespace core;

constexpr std::size_t most_sequences = 20;

}  // namespace

bool FinalValues::is_exact(AtomId value) const {
  std::set<AtomId> seen{value};
  for (std::vector<AtomId> waiting{value}; !waiting.empty();) {
    const std::set<AtomId> atoms = system_.values.at(waiting.back()).next.value.atoms();
    waiting.pop_back();
    for (const AtomId id : atoms) {
      if (algebra_[id].kind != Atom::Kind::Variable && varies_in(system_, id, algebra_))
        return false;
      if (system_.values.contains(id) && seen.insert(id).second) waiting.push_back(id);
    }
  }
  return true;
}

std::optional<TermId> FinalValues::of_sum(const Polynomial& formula) {
  LinearForm form;
  for (const auto& [monomial, coefficient] : formula.terms()) {
    if (monomial.size() != 1 || coefficient < 0 || coefficient.get_den() != 1 ||
        !system_.values.contains(monomial.front()) || !is_exact(monomial.front()))
      return std::nullopt;
    form.weights[monomial.front()] = coefficient;
  }
  // Values that do not depend on each other are of lower orders apart.
  const auto is_read = [&](AtomId value) {
    return std::ranges::any_of(std::views::keys(form.weights), [&](AtomId other) {
      return other != value && algebra_.mentions(system_.values.at(other).next.value, value);
    });
  };
  if (form.weights.empty() || !std::ranges::all_of(std::views::keys(form.weights), is_read))
    return std::nullopt;
  return term(std::move(form), std::nullopt, 0);
}

TermId FinalValues::before_last(AtomId value, std::size_t lag) {
  if (const auto known = written_.find({value, lag}); known != written_.end()) return known->second;
  if (lag > system_.values.size()) throw TooComplex();
  const TermId result = is_exact(value) ? term({{{value, 1}}}, std::nullopt, lag)
                                        : by_last_round(system_.values.at(value).next, lag + 1);
  return written_[{value, lag}] = result;
}

/// A step, taken `lag` rounds before the end.
TermId FinalValues::by_last_round(const Traced& next, std::size_t lag) {
  Substitution factors;
  for (const AtomId id : next.value.atoms()) factors[id] = factor_in_round(id, next, lag);
  const auto is_computed = [&](AtomId id) {
    return varies_in(system_, id, algebra_) && !system_.counters.contains(id);
  };
  for (const Monomial& monomial : std::views::keys(next.value.terms())) {
    // Nothing says which of two would spare the other.
    if (std::ranges::count_if(monomial, is_computed) > 1) throw TooComplex();
  }
  return shortcut_.written(algebra_.substitute(next.value, std::move(factors)));
}

Polynomial FinalValues::factor_in_round(AtomId factor, const Traced& next, std::size_t lag) {
  if (system_.values.contains(factor)) return shortcut_.formula_for(before_last(factor, lag));
  const Atom& atom = algebra_[factor];
  if (system_.counters.contains(factor) || !varies_in(system_, factor, algebra_)) {
    if (!shortcut_.can_afford(factor, next.needs)) throw TooComplex();
    return algebra_.substitute(
        factor, counters_after(system_.counters, shortcut_.rounds - Polynomial(mpq_class(lag))));
  }
  if (atom.kind != Atom::Kind::Remainder) throw TooComplex();
  const Polynomial& modulus = atom.operands[1];
  if (varies_in(system_, modulus, algebra_) || !shortcut_.can_afford(modulus, next.needs))
    throw TooComplex();
  return shortcut_.formula_for(
      term(checked_form(atom.operands[0], next.needs, modulus), modulus, lag));
}

/// The form, if its constants can be afforded and it needs each value that it has a weight for.
LinearForm FinalValues::checked_form(const Polynomial& formula, const std::set<AtomId>& needs,
                                     const Modulus& modulus) {
  LinearForm form = linear_form_of(system_, formula, modulus, algebra_);
  if (!shortcut_.can_afford(form.rest, needs)) throw TooComplex();
  for (const auto& [value, weight] : form.weights) {
    if (!shortcut_.can_afford(weight, needs)) throw TooComplex();
    // A product that the program writes as a loop spares one factor if the other is 0.
    if (!needs.contains(value) && !weight.as_integer()) shortcut_.require_positive(weight);
  }
  return form;
}

TermId FinalValues::term(LinearForm form, const Modulus& modulus, std::size_t lag) {
  if (++sequences_ > most_sequences) throw TooComplex();
  Sequence sequence{std::move(form), {}, modulus, lag};
  for (std::vector<const LinearForm*> waiting{&sequence.form}; !waiting.empty();) {
    const LinearForm* reader = waiting.back();
    waiting.pop_back();
    for (const AtomId value : std::views::keys(reader->weights)) {
      if (sequence.steps.contains(value)) continue;
      const Traced& next = system_.values.at(value).next;
      waiting.push_back(&(sequence.steps[value] = checked_form(next.value, next.needs, modulus)));
    }
  }
  // A loop that has data has no word version to lose.
  const bool may_share = !shortcut_.source.program.definitions[shortcut_.loop].type.is_pure();
  return far_term_of(shortcut_, system_, std::move(sequence), may_share ? &shared_ : nullptr);
}

}  // namespace ctc::backend
