// Turns a tree of matches back into clauses, for printing.
//
// Clauses are tested from left to right, so a match joins the table only if its column is not left
// of the one tested before it. The table then needs no value that the tree did not.
#pragma once

#include <cstddef>
#include <vector>

#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::frontend {

struct ClauseTable {
  /// With no predecessors and not exact, it fits anything.
  struct Pattern {
    std::vector<core::VariableId> predecessors;  ///< Of the column, then of that, and so on.
    bool exact = false;                          ///< The last of them, or the column, is 0.
  };

  struct Clause {
    std::vector<Pattern> patterns;
    core::TermId body;
  };

  std::vector<core::TermId> columns;  ///< All but the first are variables.
  std::vector<Clause> clauses;
};

/// Leaves that are alike become one last clause that fits anything. No clause's body uses a
/// predecessor of an exact pattern.
[[nodiscard]] ClauseTable clause_table_of(const core::Program& program, core::FreeVariables& free,
                                          const core::Match& match);

}  // namespace ctc::frontend
