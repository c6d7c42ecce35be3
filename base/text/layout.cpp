#include "base/text/layout.hpp"

#include <algorithm>

namespace ctc::text {
namespace {

constexpr std::size_t page_width = 96;

// Without a cap, the text of a deep term would be quadratic in its depth.
constexpr std::size_t deepest_indent = 60;

}  // namespace

void Layout::text(std::string_view words) {
  // Text may begin with whole lines, which take no room on the last.
  const std::size_t width = words.size() - (words.rfind('\n') + 1);
  pieces_.push_back({Kind::Text, std::string(words), width});
  flat_width_ += width;
}

void Layout::space_or_break() {
  pieces_.push_back({Kind::Break});
  ++flat_width_;
}

void Layout::new_line() {
  space_or_break();
  flat_width_ += page_width;
}

std::string Layout::render() const {
  std::string page;
  std::size_t column = 0;
  std::size_t indent = 0;
  std::vector<bool> fits{false};
  for (const Piece& piece : pieces_) {
    switch (piece.kind) {
      case Kind::Text:
        page += piece.words;
        column += piece.width;
        break;
      case Kind::Break:
        column = fits.back() ? column + 1 : std::min(indent, deepest_indent);
        page += fits.back() ? " " : "\n" + std::string(column, ' ');
        break;
      case Kind::Open:
        fits.push_back(column + piece.width <= page_width);
        break;
      case Kind::Close:
        fits.pop_back();
        break;
      case Kind::Indent:
        indent += 2;
        break;
      case Kind::Outdent:
        indent -= 2;
        break;
    }
  }
  return page;
}

}  // namespace ctc::text
