// Finds bounds on results, and what holds at every call of a local definition.
//
// All the guesses are supposed at once, and those that then fail are dropped, until the rest prove
// each other (Flanagan and Leino, "Houdini").
#pragma once

#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "translate/norms/claims.hpp"
#include "translate/norms/solver.hpp"

namespace ctc::translate {

/// It adds to the reasoner's contracts only what it has proved, even if the budget runs out.
class ContractSearch {
 public:
  ContractSearch(kernel::Reasoner& reasoner, Solver& solver);

  // These return whether they found anything new.

  /// For the functions whose results the group's guards and arguments depend on.
  bool find_bounds(const std::vector<core::DefinitionId>& group, std::span<const Family> families,
                   Detail detail);

  bool find_preconditions(const std::vector<core::DefinitionId>& group);

 private:
  using Unit = std::vector<core::DefinitionId>;
  using Claims = std::vector<core::TermId>;

  void add_units_in(core::TermId term, std::vector<Unit>& units,
                    std::set<core::DefinitionId>& seen);
  bool establish(const Unit& unit, Family family, Detail detail);
  bool drop_false_bounds(core::DefinitionId id, std::size_t proved);
  void drop_implied_bounds(core::DefinitionId id, std::size_t proved);
  bool drop_false_preconditions(core::DefinitionId caller,
                                const std::set<core::DefinitionId>& open);
  bool holds(core::TermId claim, std::span<const core::VariableId> variables,
             const kernel::SymbolList& values, const kernel::FactList& known);

  kernel::Reasoner& reasoner_;
  Solver& solver_;
  std::map<core::DefinitionId, std::set<core::DefinitionId>> callers_;  ///< Of local definitions.
  std::set<std::tuple<core::DefinitionId, Family, Detail>> tried_;
  std::set<core::DefinitionId> settled_;
};

}  // namespace ctc::translate
