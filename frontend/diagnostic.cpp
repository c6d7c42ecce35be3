#include "frontend/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "frontend/text.hpp"

namespace ctc::frontend {
namespace {

/// How many characters of a long line are shown on each side of the place.
constexpr std::size_t window = 100;

struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
  std::string_view text;  ///< Of the line.
};

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

Position position_of(const SourceFile& file, std::size_t offset) {
  const auto next = std::ranges::upper_bound(file.line_starts, offset);
  const std::string_view rest = std::string_view(file.text).substr(next[-1]);
  return {static_cast<std::size_t>(next - file.line_starts.begin()),
          1 + static_cast<std::size_t>(
                  std::ranges::count_if(rest.substr(0, offset - next[-1]), starts_character)),
          rest.substr(0, rest.find('\n'))};
}

struct Excerpt {
  std::string text;
  std::size_t indent = 0;  ///< Cells before the marked character.
};

Excerpt excerpt_of(std::string_view line, std::size_t marked) {
  Excerpt excerpt;
  if (marked > window + 1) {
    excerpt.text = "...";
    excerpt.indent = excerpt.text.size();
  }
  for (std::size_t column = 1; !line.empty(); ++column) {
    if (column > marked + window) {
      excerpt.text += "...";
      break;
    }
    const auto [code, length] = first_character(line);
    if (column + window >= marked) {
      excerpt.text += is_control(code) ? " " : line.substr(0, length);
      if (column < marked) excerpt.indent += is_control(code) ? 1 : width_of(code);
    }
    line.remove_prefix(length);
  }
  return excerpt;
}

std::string render(const Sources& sources, kernel::Location location, std::string_view severity,
                   std::string_view message) {
  const Position position = position_of(sources.file_of(location), location.offset);
  const std::string number = std::to_string(position.line);
  const Excerpt excerpt = excerpt_of(position.text, position.column);
  return fmt::format("{}: {}: {}\n  {} | {}\n  {} | {}^\n", place_of(sources, location), severity,
                     message, number, excerpt.text, std::string(number.size(), ' '),
                     std::string(excerpt.indent, ' '));
}

}  // namespace

std::string place_of(const Sources& sources, kernel::Location location) {
  const SourceFile& file = sources.file_of(location);
  const Position position = position_of(file, location.offset);
  return fmt::format("{}:{}:{}", file.name, position.line, position.column);
}

std::string render(const Sources& sources, const kernel::Error& error) {
  std::string text = error.location.known() ? render(sources, error.location, "error", error.what())
                                            : fmt::format("ctc: error: {}\n", error.what());
  for (const kernel::Note& note : error.notes) text += render(sources, note);
  return text;
}

std::string render(const Sources& sources, const kernel::Note& note) {
  return note.location.known() ? render(sources, note.location, "note", note.message)
                               : fmt::format("note: {}\n", note.message);
}

}  // namespace ctc::frontend
