// Messages as the user sees them: `FILE:LINE:COLUMN: error: ...`, then the line with the place
// marked.
#pragma once

#include <string>

#include "base/error.hpp"
#include "frontend/sources.hpp"

namespace ctc::frontend {

enum class Colour : bool { Off, On };
enum class Severity : std::uint8_t { Error, Warning, Note };

/// The error with its notes, and the further errors that it carries.
[[nodiscard]] std::string render(const Sources& sources, const Error& error,
                                 Colour colour = Colour::Off);
[[nodiscard]] std::string render(const Sources& sources, const Note& note, Severity severity,
                                 Colour colour);

/// Lines and columns count from 1, and columns count characters.
struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
  std::string_view text;  ///< Of the line.
};

[[nodiscard]] Position position_of(const Sources& sources, Location location);

/// `FILE:LINE:COLUMN`.
[[nodiscard]] std::string place_of(const Sources& sources, Location location);

}  // namespace ctc::frontend
