#include "runtime/program/cells.hpp"

#include <cstring>

#include "runtime/program/lines.hpp"

namespace ctc::runtime {
namespace {

void trim_spaces(char*& start, char*& end) {
  while (start != end && *start == ' ') ++start;
  while (start != end && end[-1] == ' ') --end;
}

}  // namespace

Cells::Cells(char* line, bool by_semicolons, bool may_have_data)
    : line_(line), rest_(line), may_have_data_(may_have_data) {
  const bool has_semicolon =
      may_have_data ? *first_of(";") == ';' : std::strchr(line, ';') != nullptr;
  separators_ = by_semicolons || has_semicolon ? ";" : " ,";
}

char* Cells::first_of(std::string_view separators) const {
  char* end = rest_;
  std::size_t depth = 0;
  for (bool is_quoted = false; *end != '\0'; ++end) {
    if (*end == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (may_have_data_ && (*end == '(' || *end == '[')) ++depth;
    if (depth == 0 && separators.find(*end) != std::string_view::npos) break;
    if (depth > 0 && (*end == ')' || *end == ']')) --depth;
  }
  return end;
}

std::span<char> Cells::next_uncut(bool may_have_spaces) {
  while (*(rest_ += std::strspn(rest_, " ")) != '\0') {
    char* start = rest_;
    char* end =
        first_of(may_have_spaces && *start != '"' && !is_by_semicolons() ? "," : separators_);
    rest_ = *end == '\0' ? end : end + 1;
    trim_spaces(start, end);
    was_quoted_ = end - start >= 2 && *start == '"' && end[-1] == '"';
    if (was_quoted_) trim_spaces(++start, --end);
    if (start != end) return {start, end};
  }
  return {};
}

char* Cells::next() {
  const std::span<char> cell = next_uncut(false);
  if (!cell.empty()) cell.data()[cell.size()] = '\0';
  return cell.data();
}

bool Cells::resume_at(const char* word) {
  if (was_quoted_ || is_by_semicolons() || word[-1] != ' ') return false;
  rest_ = line_ + (word - line_);
  return true;
}

std::size_t Cells::column_of(const char* place) const { return 1 + characters_in({line_, place}); }

}  // namespace ctc::runtime
