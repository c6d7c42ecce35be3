#include "frontend/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "frontend/text.hpp"

namespace ctc::frontend {
namespace {

/// How many characters of a long line are shown on each side of the place.
constexpr std::size_t window = 100;

struct Excerpt {
  std::size_t column = 1;
  std::string text;
  std::size_t indent = 0;  ///< Cells before the marked character.
};

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

Excerpt excerpt_of(std::string_view line, std::size_t offset) {
  Excerpt excerpt;
  excerpt.column +=
      static_cast<std::size_t>(std::ranges::count_if(line.substr(0, offset), starts_character));
  if (excerpt.column > window + 1) {
    excerpt.text = "...";
    excerpt.indent = excerpt.text.size();
  }
  for (std::size_t column = 1; !line.empty(); ++column) {
    if (column > excerpt.column + window) {
      excerpt.text += "...";
      break;
    }
    const auto [code, length] = first_character(line);
    if (column + window >= excerpt.column) {
      excerpt.text += is_control(code) ? " " : line.substr(0, length);
      if (column < excerpt.column) excerpt.indent += is_control(code) ? 1 : width_of(code);
    }
    line.remove_prefix(length);
  }
  return excerpt;
}

std::string render(const Sources& sources, kernel::Location location, std::string_view severity,
                   std::string_view message) {
  const SourceFile& file = sources.file_of(location);
  const std::string_view text = file.text;
  const std::string_view before = text.substr(0, location.offset);
  const std::size_t start = before.rfind('\n') + 1;
  const std::string number = std::to_string(std::ranges::count(before, '\n') + 1);
  const Excerpt excerpt =
      excerpt_of(text.substr(start, text.find('\n', start) - start), location.offset - start);
  return fmt::format("{}:{}:{}: {}: {}\n  {} | {}\n  {} | {}^\n", file.name, number, excerpt.column,
                     severity, message, number, excerpt.text, std::string(number.size(), ' '),
                     std::string(excerpt.indent, ' '));
}

}  // namespace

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
