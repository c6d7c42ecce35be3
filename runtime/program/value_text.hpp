// The text of a value as tokens, with what a reader that follows the type must know ahead of them.
//
// At a type of lists of lists, `[` may open the list or, before `::`, its first element. At a
// tuple,
// `(` may open it or be redundant. One pass over the brackets settles all such questions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace ctc::runtime {

class ValueText {
 public:
  explicit ValueText(std::string_view text);
  ValueText(const ValueText&) = delete;
  ValueText& operator=(const ValueText&) = delete;
  ~ValueText();

  /// A bracket, a comma, a semicolon, some colons, or a word. It is empty at the end.
  [[nodiscard]] std::string_view token() const { return token_; }
  void advance();

  /// Passes the token if it is `wanted`.
  bool take(std::string_view wanted);

  /// Whether the value that begins here has a `::` outside its brackets.
  [[nodiscard]] bool begins_cons() const { return (mark() & cons_mark) != 0; }

  /// Whether the bracket here holds a comma of its own.
  [[nodiscard]] bool opens_several() const { return (mark() & comma_mark) != 0; }

 private:
  static constexpr std::uint8_t cons_mark = 1;
  static constexpr std::uint8_t comma_mark = 2;

  [[nodiscard]] std::size_t position() const {
    return static_cast<std::size_t>(token_.data() - text_.data());
  }
  [[nodiscard]] std::uint8_t mark() const { return marks_[position()]; }
  void look_ahead();
  void rewind();

  std::string_view text_;
  std::string_view token_;
  std::uint8_t* marks_;  ///< One for each position, the end too.
};

}  // namespace ctc::runtime
