// Messages as the user sees them: `FILE:LINE:COLUMN: error: ...`, then the line with the place
// marked.
#pragma once

#include <string>

#include "frontend/sources.hpp"
#include "kernel/error.hpp"

namespace ctc::frontend {

[[nodiscard]] std::string render(const Sources& sources, const kernel::Error& error);
[[nodiscard]] std::string render(const Sources& sources, const kernel::Note& note);

/// `FILE:LINE:COLUMN`.
[[nodiscard]] std::string place_of(const Sources& sources, kernel::Location location);

}  // namespace ctc::frontend
