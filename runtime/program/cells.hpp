// Splits a line of standard input into its values, as people type them and spreadsheets save them.
#pragma once

#include <string_view>

namespace ctc::runtime {

class Cells {
 public:
  /// The line is as `Lines` gives it, and is cut up in place. If it has a semicolon, or
  /// `by_semicolons`, nothing else separates: there a comma or a space may be part of a number.
  Cells(char* line, bool by_semicolons);

  /// The next cell that is not empty, without its quotes and outer spaces; null after the last.
  char* next();

  [[nodiscard]] bool is_by_semicolons() const { return separators_ == ";"; }

 private:
  [[nodiscard]] char* end_of_cell() const;

  char* rest_;
  std::string_view separators_;
};

}  // namespace ctc::runtime
