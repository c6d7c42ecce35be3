// Prints terms as source, with no more parentheses and annotations than reading them back needs.
#pragma once

#include <span>
#include <string>

#include "base/text/layout.hpp"
#include "core/program.hpp"
#include "core/traversal.hpp"
#include "frontend/printing/clause_table.hpp"
#include "frontend/printing/file_names.hpp"
#include "frontend/printing/naming.hpp"

namespace ctc::frontend {

/// Where a term is printed.
struct PrintingScope {
  const core::Program& program;
  const FileNames& file;
  core::FreeVariables& free;
  LocalNames& names;          ///< The term's free variables must be bound here.
  bool is_recursive = false;  ///< Of the definition that the term is in.
};

void print_term(const PrintingScope& scope, core::TermId term, text::Layout& out);

/// The clauses of a definition, each on a new line. Only their patterns name the `parameters`.
void print_clauses(const PrintingScope& scope, const ClauseTable& table,
                   std::span<const core::VariableId> parameters, text::Layout& out);

/// Bound variables with a space before each, neighbours of one type sharing its annotation.
[[nodiscard]] std::string print_binders(const PrintingScope& scope,
                                        std::span<const core::VariableId> variables,
                                        bool annotate_numbers);

}  // namespace ctc::frontend
