// Parses the declaration of a data type.
#pragma once

#include "frontend/syntax/reader.hpp"

namespace ctc::frontend {

/// The reader is at `data`.
[[nodiscard]] syntax::Data parse_data(Reader& reader);

}  // namespace ctc::frontend
