// A natural number as a spreadsheet writes it: `2`, `2.0`, `2,00` or `2E+03`.
//
// Nothing is guessed. What would be another number in another country, or may have lost digits on
// its way, is refused.
#pragma once

#include <array>
#include <string_view>

namespace ctc::runtime {

class CellNumeral {
 public:
  /// Unless it is refused, the cell may be rewritten.
  explicit CellNumeral(char* cell);
  CellNumeral(const CellNumeral&) = delete;
  CellNumeral& operator=(const CellNumeral&) = delete;

  /// The decimal numeral, or null if the cell is refused.
  [[nodiscard]] const char* digits() const { return digits_; }

  /// What is wrong and how to mend it, as words to follow the cell.
  [[nodiscard]] std::string_view refusal() const { return refusal_; }

 private:
  /// Spreadsheets round a longer number to fit its cell, without being asked.
  static constexpr std::size_t longest_unrounded = 11;

  const char* digits_ = nullptr;
  std::string_view refusal_;
  std::array<char, longest_unrounded + 1> padded_{};
};

}  // namespace ctc::runtime
