// Recursive descent over the grammar of docs/language.md.
#pragma once

#include "frontend/limits.hpp"
#include "frontend/sources.hpp"
#include "frontend/syntax.hpp"
#include "kernel/refusals.hpp"

namespace ctc::frontend {

/// A definition with an error is kept, broken, and parsing goes on from the next.
[[nodiscard]] syntax::File parse_file(const SourceFile& file, syntax::Forest& forest,
                                      const Limits& limits, kernel::Refusals& refusals);

/// Parses a text that is one term, as a definition with no name.
[[nodiscard]] syntax::DeclarationId parse_term(const SourceFile& file, syntax::Forest& forest,
                                               const Limits& limits);

}  // namespace ctc::frontend
