// Parses the steps of a `derivation` block. Whether they follow their rules is for the kernel.
#pragma once

#include "frontend/syntax/reader.hpp"
#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

/// Reads from `{` to `}`.
[[nodiscard]] syntax::DerivationBlock parse_derivation(Reader& reader);

}  // namespace ctc::frontend
