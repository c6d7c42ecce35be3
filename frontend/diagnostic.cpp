#include "frontend/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "base/text/unicode.hpp"

namespace ctc::frontend {
namespace {

/// How many characters of a long line are shown on each side of the place.
constexpr std::size_t window = 100;

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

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
    const auto [code, length] = text::first_character(line);
    if (column + window >= marked) {
      excerpt.text += text::is_control(code) ? " " : line.substr(0, length);
      if (column < marked) excerpt.indent += text::is_control(code) ? 1 : text::width_of(code);
    }
    line.remove_prefix(length);
  }
  return excerpt;
}

std::string painted(std::string_view text, std::string_view attributes, Colour colour) {
  return colour == Colour::On ? fmt::format("\033[{}m{}\033[0m", attributes, text)
                              : std::string(text);
}

}  // namespace

Position position_of(const Sources& sources, Location location) {
  const SourceFile& file = sources.file_of(location);
  const auto next = std::ranges::upper_bound(file.line_starts, location.offset);
  const std::string_view rest = std::string_view(file.text).substr(next[-1]);
  return {static_cast<std::size_t>(next - file.line_starts.begin()),
          1 + static_cast<std::size_t>(std::ranges::count_if(
                  rest.substr(0, location.offset - next[-1]), starts_character)),
          rest.substr(0, rest.find('\n'))};
}

std::string place_of(const Sources& sources, Location location) {
  const Position position = position_of(sources, location);
  return fmt::format("{}:{}:{}", sources.file_of(location).name, position.line, position.column);
}

std::string render(const Sources& sources, const Note& note, Severity severity, Colour colour) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> looks{
      {{"error:", "1;31"}, {"warning:", "1;35"}, {"note:", "1;36"}}};
  const auto [word, attributes] = looks.at(static_cast<std::size_t>(severity));
  const std::string statement =
      fmt::format("{} {}\n", painted(word, attributes, colour), note.message);
  if (!note.location.known()) return (severity == Severity::Note ? "" : "ctc: ") + statement;
  const Position position = position_of(sources, note.location);
  const std::string number = std::to_string(position.line);
  const Excerpt excerpt = excerpt_of(position.text, position.column);
  return fmt::format("{} {}  {} | {}\n  {:{}} | {}{}\n",
                     painted(place_of(sources, note.location) + ":", "1", colour), statement,
                     number, excerpt.text, "", number.size(), std::string(excerpt.indent, ' '),
                     painted("^", attributes, colour));
}

std::string render(const Sources& sources, const Error& error, Colour colour) {
  std::string text = render(sources, {error.location, error.what()}, Severity::Error, colour);
  std::size_t shown = 0;
  for (const Note& note : error.notes) {
    // A first note on the error's own place need not quote the line again.
    const bool is_quoted = shown++ == 0 && note.location.known() && note.location == error.location;
    const std::string lines = render(sources, note, Severity::Note, colour);
    text += is_quoted ? lines.substr(0, lines.find('\n') + 1) : lines;
  }
  for (const Error& next : error.further) text += render(sources, next, colour);
  return text;
}

}  // namespace ctc::frontend
