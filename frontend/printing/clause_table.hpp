// Turns a tree of matches back into clauses, for printing.
//
// Clauses are tested from left to right, so a match joins the table only if its place is not left
// of the one tested before it. The table then needs no value that the tree did not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::frontend {

struct ClauseTable {
  /// With no predecessors and no constructor, and not exact, it fits anything.
  struct Pattern {
    std::optional<core::VariableId> field{};       ///< What it is of, unless that is a column.
    std::vector<core::VariableId> predecessors{};  ///< Of its value, then of that, and so on.
    bool exact = false;                            ///< The last of them, or the value, is 0.
    std::optional<std::uint32_t> constructor{};
    std::vector<Pattern> fields{};
  };

  struct Clause {
    std::vector<Pattern> patterns;
    core::TermId body;
  };

  std::vector<core::TermId> columns;  ///< All but the first are variables.
  std::vector<Clause> clauses;
};

/// Whether the bodies can name the columns, as in a `match`, or have to rebuild them from their
/// patterns, as in the clauses of a definition.
enum class Columns : std::uint8_t { Named, Rebuilt };

/// `root` is a `Match` or a `Case`. Leaves or arms that are alike become one that fits anything.
///
/// No body uses a predecessor of an exact pattern, nor data that it would have to rebuild with a
/// constant in it, which might be taken for another thread. Where the root itself does not allow
/// that, there is no table.
[[nodiscard]] std::optional<ClauseTable> clause_table_of(const core::Program& program,
                                                         core::FreeVariables& free,
                                                         const core::Form& root, Columns columns);

}  // namespace ctc::frontend
