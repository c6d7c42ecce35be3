#include "runtime/program/cells.hpp"

#include <cstring>

namespace ctc::runtime {
namespace {

void trim_spaces(char*& start, char*& end) {
  while (start != end && *start == ' ') ++start;
  while (start != end && end[-1] == ' ') --end;
}

}  // namespace

Cells::Cells(char* line, bool by_semicolons)
    : rest_(line), separators_(by_semicolons || std::strchr(line, ';') != nullptr ? ";" : " ,") {}

char* Cells::end_of_cell() const {
  char* end = rest_;
  for (bool is_quoted = false; *end != '\0'; ++end) {
    if (*end == '"') is_quoted = !is_quoted;
    if (!is_quoted && separators_.find(*end) != std::string_view::npos) break;
  }
  return end;
}

char* Cells::next() {
  while (*rest_ != '\0') {
    char* start = rest_;
    char* end = end_of_cell();
    rest_ = *end == '\0' ? end : end + 1;
    trim_spaces(start, end);
    if (end - start >= 2 && *start == '"' && end[-1] == '"') trim_spaces(++start, --end);
    if (start == end) continue;
    *end = '\0';
    return start;
  }
  return nullptr;
}

}  // namespace ctc::runtime
