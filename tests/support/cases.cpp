#include "support/cases.hpp"

#include <algorithm>
#include <regex>
#include <sstream>
#include <stdexcept>

#include "support/shell.hpp"

namespace ctc::testing {

std::vector<std::string> Case::lines(const std::string& kind) const {
  std::vector<std::string> found;
  for (auto [next, end] = headers.equal_range(kind); next != end; ++next)
    found.push_back(next->second);
  return found;
}

std::vector<Answer> Case::answers(const std::string& kind) const {
  std::vector<Answer> found;
  for (const std::string& line : lines(kind)) {
    const std::size_t equals = line.rfind("= ");
    found.push_back({line.substr(0, equals), line.substr(equals + 2)});
  }
  return found;
}

std::multimap<std::string, std::string> headers_in(const std::string& text) {
  static const std::regex header("-- (level|lowers|run|big|closed|refused|repeats): (.*)");
  static const std::regex like_header(R"(\s*(--|#)\s*\w+\s*:.*)");
  std::multimap<std::string, std::string> headers;
  std::istringstream lines(text);
  std::smatch parts;
  for (std::string line; std::getline(lines, line);) {
    if (std::regex_match(line, parts, header)) {
      headers.emplace(parts[1], parts[2]);
    } else if (std::regex_match(line, like_header)) {
      throw std::runtime_error("this is no header line: " + line);
    }
  }
  return headers;
}

std::vector<Case> cases_with(const std::string& kind) {
  std::vector<Case> cases;
  for (const char* folder : {"samples", "tests/cases"}) {
    for (const auto& file : std::filesystem::directory_iterator(source_folder() / folder)) {
      if (file.path().filename() == "README.md") continue;
      Case next{testing::quoted(file.path()), file.path().extension(),
                headers_in(contents_of(file))};
      if (next.headers.empty()) throw std::runtime_error(next.file + " has no header line");
      if (next.headers.contains(kind)) cases.push_back(std::move(next));
    }
  }
  if (cases.empty()) throw std::runtime_error("no case has a line of the kind " + kind);
  std::ranges::sort(cases, {}, &Case::file);
  return cases;
}

std::vector<std::string> recursive_programs_in(const std::string& name) {
  const std::string text = source_file("tests/recursion/" + name);
  const std::regex blank_line("\n\n");
  std::vector<std::string> programs(
      std::sregex_token_iterator(text.begin(), text.end(), blank_line, -1), {});
  programs.erase(programs.begin());
  return programs;
}

}  // namespace ctc::testing
