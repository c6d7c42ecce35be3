#include "runtime/program/value_text.hpp"

#include <algorithm>

#include "runtime/data/agenda.hpp"

namespace ctc::runtime {
namespace {

bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
bool is_opening(char letter) { return letter == '(' || letter == '['; }
bool is_closing(char letter) { return letter == ')' || letter == ']'; }

bool stands_alone(char letter) {
  return is_opening(letter) || is_closing(letter) || letter == ',' || letter == ';';
}

}  // namespace

ValueText::ValueText(std::string_view text)
    : text_(text), marks_(static_cast<std::uint8_t*>(allocate(text.size() + 1))) {
  std::fill_n(marks_, text.size() + 1, 0);
  rewind();
  look_ahead();
  rewind();
}

ValueText::~ValueText() { deallocate(marks_, text_.size() + 1); }

void ValueText::rewind() {
  token_ = {text_.data(), 0};
  advance();
}

void ValueText::advance() {
  const char* const last = text_.data() + text_.size();
  const char* const start = std::find_if_not(token_.data() + token_.size(), last, is_blank);
  const auto is_past = [&](char letter) {
    return stands_alone(*start) || stands_alone(letter) || is_blank(letter) ||
           (letter == ':') != (*start == ':');
  };
  token_ = {start, start == last ? last : std::find_if(start + 1, last, is_past)};
}

bool ValueText::take(std::string_view wanted) {
  if (token_ != wanted) return false;
  advance();
  return true;
}

void ValueText::look_ahead() {
  struct Group {
    std::size_t bracket;
    std::size_t value;  ///< Where its latest value begins.
  };
  Agenda<Group> outer;
  for (Group group{text_.size(), position()}; !token_.empty();) {
    const char letter = token_.front();
    const std::size_t here = position();
    advance();
    if (is_opening(letter)) {
      outer.push(group);
      group = {here, position()};
    } else if (is_closing(letter) && !outer.empty()) {
      group = outer.pop();
    } else if (letter == ',') {
      marks_[group.bracket] |= comma_mark;
      group.value = position();
    } else if (letter == ':') {
      marks_[group.value] |= cons_mark;
      group.value = position();
    }
  }
}

}  // namespace ctc::runtime
