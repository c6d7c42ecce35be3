// Parses patterns.
#pragma once

#include "frontend/syntax/reader.hpp"

namespace ctc::frontend {

[[nodiscard]] syntax::Pattern parse_pattern(Reader& reader);

/// One that needs no parentheses to be a field.
[[nodiscard]] syntax::Pattern parse_pattern_atom(Reader& reader);

/// What is left of a pattern in parentheses, after the one at `opening`, short of the closing one.
[[nodiscard]] syntax::Pattern parse_components(Reader& reader, Location opening);

}  // namespace ctc::frontend
