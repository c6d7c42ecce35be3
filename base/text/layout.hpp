// Line breaking in the manner of Oppen: a group goes on one line if it fits, else at all its
// breaks.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ctc::text {

class Layout {
 public:
  void text(std::string_view words);

  /// A space, or a new line if the group around it does not fit.
  void space_or_break();

  /// Always a new line, so that no group around it fits.
  void new_line();

  template <class Contents>
  void group(const Contents& contents) {
    const std::size_t start = pieces_.size();
    const std::size_t width_before = flat_width_;
    pieces_.push_back({Kind::Open});
    contents();
    pieces_[start].width = flat_width_ - width_before;
    pieces_.push_back({Kind::Close});
  }

  template <class Contents>
  void indented(const Contents& contents) {
    pieces_.push_back({Kind::Indent});
    contents();
    pieces_.push_back({Kind::Outdent});
  }

  [[nodiscard]] std::string render() const;

 private:
  enum class Kind : std::uint8_t { Text, Break, Open, Close, Indent, Outdent };

  struct Piece {
    Kind kind;
    std::string words{};
    std::size_t width = 0;  ///< On one line: of the text, or of the group that opens here.
  };

  std::vector<Piece> pieces_;
  std::size_t flat_width_ = 0;
};

}  // namespace ctc::text
