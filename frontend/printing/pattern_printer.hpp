// Spells the patterns of one clause, and names their variables for its body.
//
// The language has no pattern that names both a value and its parts. So only the innermost parts
// are named, and the body rebuilds the others from them, which keeps their threads.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "core/program.hpp"
#include "frontend/printing/clause_table.hpp"
#include "frontend/printing/data_names.hpp"
#include "frontend/printing/naming.hpp"

namespace ctc::frontend {

struct PrintedPatterns {
  std::string text;
  std::vector<core::VariableId> bound;  ///< To be unbound after the body.
};

/// `parameters` are the columns if only the patterns name them; in a `match` there are none.
[[nodiscard]] PrintedPatterns print_patterns(const core::Program& program, const DataNames& data,
                                             LocalNames& names, const ClauseTable::Clause& clause,
                                             std::span<const core::Type> types,
                                             std::span<const core::VariableId> parameters);

/// A constructor on fields that are atoms.
[[nodiscard]] std::string flat_pattern(const DataNames& data, core::Type type,
                                       std::uint32_t constructor,
                                       const std::vector<std::string>& fields);

/// `name + offset`, as a pattern or as a term.
[[nodiscard]] std::string plus(const std::string& name, std::size_t offset);

}  // namespace ctc::frontend
