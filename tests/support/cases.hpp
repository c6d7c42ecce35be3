// The programs of samples/ and tests/cases/ with their header lines; see tests/cases/README.md.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace ctc::testing {

struct Answer {
  std::string arguments;  ///< As words of a command.
  std::string value;
};

struct Case {
  std::string file;  ///< As a word of a command.
  std::string extension;
  std::multimap<std::string, std::string> headers;

  [[nodiscard]] std::vector<std::string> lines(const std::string& kind) const;

  /// The lines of a kind that has the form `ARGS = VALUE`.
  [[nodiscard]] std::vector<Answer> answers(const std::string& kind) const;
};

/// Throws at a line that looks like a header and is none, as a misspelt one does.
[[nodiscard]] std::multimap<std::string, std::string> headers_in(const std::string& text);

/// Throws if there is none.
[[nodiscard]] std::vector<Case> cases_with(const std::string& kind);

/// The programs of a list in tests/recursion/.
[[nodiscard]] std::vector<std::string> recursive_programs_in(const std::string& name);

}  // namespace ctc::testing
