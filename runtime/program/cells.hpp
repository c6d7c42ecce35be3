// Splits a line of standard input into its values, as people type them and spreadsheets save them.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace ctc::runtime {

class Cells {
 public:
  /// The line is as `Lines` gives it, and is cut up in place. If it has a semicolon, or
  /// `by_semicolons`, nothing else separates: there a comma or a space may be part of a number.
  /// If it `may_have_data`, nothing in brackets separates or counts as a semicolon.
  Cells(char* line, bool by_semicolons, bool may_have_data);

  /// The next cell that is not empty, without its quotes and outer spaces; null after the last.
  char* next();

  /// The same, but empty after the last, and it leaves the line whole. If it `may_have_spaces`,
  /// they end it only after quotes.
  std::span<char> next_uncut(bool may_have_spaces);

  /// Goes back to a word of the last uncut cell, if the spaces before it could have ended that
  /// cell.
  bool resume_at(const char* word);

  /// In characters, from 1.
  [[nodiscard]] std::size_t column_of(const char* place) const;

  [[nodiscard]] bool is_by_semicolons() const { return separators_ == ";"; }

 private:
  /// The first of `separators` outside quotes and brackets, or the end of the line.
  [[nodiscard]] char* first_of(std::string_view separators) const;

  char* line_;
  char* rest_;
  bool may_have_data_;
  bool was_quoted_ = false;
  std::string_view separators_;
};

}  // namespace ctc::runtime
