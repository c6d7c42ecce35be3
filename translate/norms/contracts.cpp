#include "translate/norms/contracts.hpp"

#include <algorithm>
#include <ranges>

#include "kernel/norms/ghosts.hpp"
#include "translate/norms/deciding_terms.hpp"
#include "translate/norms/prover.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

constexpr std::size_t most_helpers = 40;

}  // namespace

ContractSearch::ContractSearch(Reasoner& reasoner, Solver& solver)
    : reasoner_(reasoner), solver_(solver) {
  const Program& program = reasoner.program;
  for (const DefinitionId id : program.definitions.ids()) {
    for (const DefinitionId callee : mentions_in(program, id)) {
      if (program.definitions[callee].is_local) callers_[callee].insert(id);
    }
  }
}

bool ContractSearch::holds(TermId claim, std::span<const VariableId> variables,
                           const SymbolList& values, const FactList& known) {
  return decide(reasoner_.symbols.facts,
                denial_of_claim(reasoner_, claim, variables, values, known), solver_)
      .refutation.has_value();
}

/// The recursive groups and the recursors that `term` reaches, callees first.
void ContractSearch::add_units_in(TermId term, std::vector<Unit>& units,
                                  std::set<DefinitionId>& seen) {
  const Program& program = reasoner_.program;
  const std::vector<TermId> parts = subterms_of(program, term);
  solver_.budget.spend(parts.size());
  for (const TermId part : std::views::reverse(parts)) {
    if (seen.size() > most_helpers) return;
    if (program.as<Rec>(part) != nullptr || program.as<Fold>(part) != nullptr) {
      if (const DefinitionId loop = reasoner_.loop_of(part); seen.insert(loop).second)
        units.push_back({loop});
    }
    const auto* global = program.as<Global>(part);
    if (global == nullptr || seen.contains(global->definition) ||
        program.definitions[global->definition].derivation)
      continue;
    const Component& group = reasoner_.groups().around(global->definition);
    Unit unit;
    for (const std::uint32_t node : group.nodes) seen.insert(unit.emplace_back(DefinitionId{node}));
    for (const DefinitionId member : unit)
      add_units_in(program.definitions[member].body, units, seen);
    if (group.cyclic) units.push_back(std::move(unit));
  }
}

bool ContractSearch::find_bounds(const std::vector<DefinitionId>& group,
                                 std::span<const Family> families, Detail detail) {
  std::vector<Unit> units;
  std::set<DefinitionId> seen;
  for (const DefinitionId member : group) {
    for (const TermId term : deciding_terms(reasoner_.program, reasoner_.groups(), member))
      add_units_in(term, units, seen);
  }
  bool has_found = false;
  for (const Unit& unit : units) {
    for (const Family family : families) has_found = establish(unit, family, detail) || has_found;
  }
  return has_found;
}

bool ContractSearch::establish(const Unit& unit, Family family, Detail detail) {
  if (!tried_.emplace(unit.front(), family, detail).second) return false;
  std::map<DefinitionId, std::size_t> proved;
  for (const DefinitionId id : unit) {
    const Claims guesses = bounds_to_try(reasoner_, id, family, detail);
    Claims& bounds = reasoner_.contract_of(id).bounds;
    proved[id] = bounds.size();
    bounds.insert(bounds.end(), guesses.begin(), guesses.end());
  }
  try {
    for (const auto& [id, count] : proved) drop_implied_bounds(id, count);
    for (bool has_dropped = true; std::exchange(has_dropped, false);) {
      for (const auto& [id, count] : proved)
        has_dropped = drop_false_bounds(id, count) || has_dropped;
    }
  } catch (const Error&) {
    for (const auto& [id, count] : proved) reasoner_.contract_of(id).bounds.resize(count);
    tried_.erase({unit.front(), family, detail});
    throw;
  }
  return std::ranges::any_of(proved, [&](const auto& entry) {
    return reasoner_.contract_of(entry.first).bounds.size() > entry.second;
  });
}

void ContractSearch::drop_implied_bounds(DefinitionId id, std::size_t proved) {
  if (proved == 0) return;
  Contract& contract = reasoner_.contract_of(id);
  const std::vector<VariableId> variables = contract.variables();
  SymbolList values;
  for (const VariableId variable : variables)
    values.push_back(reasoner_.symbols.unknown(reasoner_.program.type_of(variable)));
  FactList known;
  for (const TermId claim : contract.bounds | std::views::take(proved)) {
    const SymbolId truth = reasoner_.value_of(claim, variables, values, known);
    known = known + reasoner_.symbols.test_of(truth).if_true;
  }
  const auto implied =
      std::ranges::remove_if(contract.bounds | std::views::drop(proved),
                             [&](TermId claim) { return holds(claim, variables, values, known); });
  contract.bounds.erase(implied.begin(), implied.end());
}

bool ContractSearch::drop_false_bounds(DefinitionId id, std::size_t proved) {
  Contract& contract = reasoner_.contract_of(id);
  if (contract.bounds.size() == proved) return false;
  Account account = reasoner_.run_through(id, Reasoner::Aim::Result, 0);
  account.arguments.push_back(account.result);
  const std::vector<VariableId> variables = contract.variables();
  Claims kept;
  for (const TermId claim : contract.bounds) {
    if (kept.size() < proved || holds(claim, variables, account.arguments, account.facts))
      kept.push_back(claim);
  }
  return std::exchange(contract.bounds, kept).size() > kept.size();
}

bool ContractSearch::find_preconditions(const std::vector<DefinitionId>& group) {
  const Program& program = reasoner_.program;
  std::set<DefinitionId> open;
  std::vector<DefinitionId> callers;
  for (std::vector pending = group; !pending.empty();) {
    const DefinitionId id = pending.back();
    pending.pop_back();
    if (!program.definitions[id].is_local || settled_.contains(id) || !open.insert(id).second)
      continue;
    for (const DefinitionId caller : callers_[id]) {
      if (std::ranges::count(callers, caller) == 0) pending.push_back(callers.emplace_back(caller));
    }
  }
  // Callers come before what they call, so that most guesses are gone before they are supposed.
  std::ranges::sort(callers, std::greater<>(), [&](DefinitionId id) {
    return std::pair{reasoner_.groups().of_node[index_of(id)], !program.definitions[id].is_local};
  });
  try {
    for (const DefinitionId id : open)
      reasoner_.contract_of(id).preconditions = preconditions_to_try(reasoner_, id);
    for (bool has_dropped = true; std::exchange(has_dropped, false);) {
      for (const DefinitionId caller : callers)
        has_dropped = drop_false_preconditions(caller, open) || has_dropped;
    }
  } catch (const Error&) {
    for (const DefinitionId id : open) reasoner_.contract_of(id).preconditions.clear();
    throw;
  }
  settled_.insert(open.begin(), open.end());
  return std::ranges::any_of(
      open, [&](DefinitionId id) { return !reasoner_.contract_of(id).preconditions.empty(); });
}

bool ContractSearch::drop_false_preconditions(DefinitionId caller,
                                              const std::set<DefinitionId>& open) {
  bool has_dropped = false;
  for (const CallSite& site : reasoner_.run_through(caller, Reasoner::Aim::Calls, 0).calls) {
    if (!open.contains(site.callee)) continue;
    const auto is_false = [&](TermId claim) {
      return !holds(claim, reasoner_.program.definitions[site.callee].parameters, site.arguments,
                    site.facts);
    };
    has_dropped = std::erase_if(reasoner_.contract_of(site.callee).preconditions, is_false) > 0 ||
                  has_dropped;
  }
  return has_dropped;
}

}  // namespace ctc::translate
