// Walks over terms, and the facts about a program that a walk gives.
#pragma once

#include <optional>
#include <type_traits>
#include <vector>

#include "base/budget.hpp"
#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::core {

/// Calls `visit` on the scrutinee and arms of a `Form`, const or not, if it is a `Case` or a
/// `Fold`.
template <class AnyForm, class Visitor>
void if_on_data(AnyForm& form, const Visitor& visit) {
  if (auto* cases = std::get_if<Case>(&form)) visit(cases->scrutinee, cases->arms);
  if (auto* fold = std::get_if<Fold>(&form)) visit(fold->scrutinee, fold->arms);
}

/// Calls `visit` on each immediate subterm of a `Form`, const or not, left to right.
template <class AnyForm, class Visitor>
void for_each_child(AnyForm& form, const Visitor& visit) {
  if (auto* operation = std::get_if<Operation>(&form)) {
    for (auto& operand : operation->operands) visit(operand);
  } else if (auto* apply = std::get_if<Apply>(&form)) {
    visit(apply->function);
    for (auto& argument : apply->arguments) visit(argument);
  } else if (auto* lambda = std::get_if<Lambda>(&form)) {
    visit(lambda->body);
  } else if (auto* let = std::get_if<Let>(&form)) {
    visit(let->value);
    visit(let->body);
  } else if (auto* match = std::get_if<Match>(&form)) {
    visit(match->scrutinee);
    visit(match->if_zero);
    visit(match->if_successor);
  } else if (auto* rec = std::get_if<Rec>(&form)) {
    visit(rec->counter);
    visit(rec->base);
    visit(rec->step);
  } else if (auto* construct = std::get_if<Construct>(&form)) {
    for (auto& field : construct->fields) visit(field);
  } else if (auto* size = std::get_if<Size>(&form)) {
    visit(size->operand);
  }
  if_on_data(form, [&](auto& scrutinee, auto& arms) {
    visit(scrutinee);
    for (auto& arm : arms) visit(arm.body);
  });
}

/// Calls `visit` on each variable that a `Form`, const or not, binds.
template <class AnyForm, class Visitor>
void for_each_binder(AnyForm& form, const Visitor& visit) {
  if (auto* lambda = std::get_if<Lambda>(&form)) {
    visit(lambda->parameter);
  } else if (auto* let = std::get_if<Let>(&form)) {
    visit(let->variable);
  } else if (auto* match = std::get_if<Match>(&form)) {
    visit(match->predecessor);
  } else if (auto* rec = std::get_if<Rec>(&form)) {
    visit(rec->predecessor);
    visit(rec->previous);
  }
  if_on_data(form, [&](auto&, auto& arms) {
    for (auto& arm : arms) {
      for (auto& field : arm.fields) visit(field);
      for (auto& previous : arm.previous) visit(previous);
    }
  });
}

/// `term` with `change` applied to each immediate subterm; the same id if nothing changes.
template <class Change>
TermId map_children(Program& program, TermId term, const Change& change) {
  Form form = program.terms[term].form;
  bool changed = false;
  for_each_child(form, [&](TermId& child) {
    const TermId before = child;
    child = change(before);
    changed = changed || child != before;
  });
  return changed ? program.add(std::move(form), program.terms[term].location) : term;
}

/// `term` and all the terms in it, outermost first.
[[nodiscard]] std::vector<TermId> subterms_of(const Program& program, TermId term);

/// The definitions that a definition names, once for each mention.
[[nodiscard]] std::vector<DefinitionId> mentions_in(const Program& program, DefinitionId id);

/// The groups of mutually recursive definitions.
[[nodiscard]] Components components_of(const Program& program);

/// The definitions that the entry or the exports reach, callees first as far as cycles allow. The
/// entry comes after all that it reaches.
[[nodiscard]] std::vector<DefinitionId> reachable_definitions(const Program& program);

/// Sorted, without repeats.
using VariableSet = std::vector<VariableId>;

void unite(VariableSet& set, const VariableSet& more);
[[nodiscard]] bool contains(const VariableSet& set, VariableId variable);

/// Free variables, worked out on demand and remembered. The program may grow meanwhile.
class FreeVariables {
 public:
  /// The sets are quadratic at worst; a `budget` is charged for the long ones.
  explicit FreeVariables(const Program& program, Budget* budget = nullptr)
      : program_(program), budget_(budget) {}

  static constexpr std::size_t variables_per_step = 32;

  const VariableSet& of(TermId term);
  bool occurs(VariableId variable, TermId term) { return contains(of(term), variable); }

 private:
  const Program& program_;
  Budget* budget_;
  Store<TermId, std::optional<VariableSet>> known_;
};

}  // namespace ctc::core
