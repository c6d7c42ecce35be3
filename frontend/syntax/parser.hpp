// Recursive descent over the grammar of docs/language.md.
#pragma once

#include "base/refusals.hpp"
#include "frontend/limits.hpp"
#include "frontend/sources.hpp"
#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

/// A definition with an error is kept, broken, and parsing goes on from the next.
[[nodiscard]] syntax::File parse_file(const SourceFile& file, syntax::Forest& forest,
                                      const Limits& limits, Refusals& refusals);

/// What a text, typed so far, is the beginning of.
struct Draft {
  bool is_empty = false;
  bool is_term = false;        ///< And not definitions.
  bool is_unfinished = false;  ///< Its first syntax error is that it ends.
};

[[nodiscard]] Draft draft_of(std::string_view typed);

/// Parses a text that is one term, as a definition with no name.
[[nodiscard]] syntax::DeclarationId parse_term(const SourceFile& file, syntax::Forest& forest,
                                               const Limits& limits);

}  // namespace ctc::frontend
