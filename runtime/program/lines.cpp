#include "runtime/program/lines.hpp"

#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "runtime/memory/memory.hpp"

namespace ctc::runtime {

Lines::~Lines() { std::free(text_); }

/// A byte, or a unit of UTF-16 as the byte that does as well.
int Lines::next_unit() {
  const int first = getchar_unlocked();
  if (encoding_ == Encoding::Unknown) {
    encoding_ = Encoding::Bytes;
    if (first == 0xFF) encoding_ = Encoding::LittleEndian;
    if (first == 0xFE) encoding_ = Encoding::BigEndian;
  }
  if (first == EOF || encoding_ == Encoding::Bytes) return first;
  const int second = getchar_unlocked();
  if (second == EOF) return '?';
  const int unit =
      encoding_ == Encoding::BigEndian ? (first * 256) + second : (second * 256) + first;
  if (unit == 0xFEFF || unit == 0xA0 || unit == 0x202F) return ' ';
  return unit < 0x80 ? unit : '?';
}

void Lines::append(char byte) {
  if (length_ == capacity_) {
    capacity_ = (2 * capacity_) + 128;
    void* const resized = capacity_ <= heap_limit() ? std::realloc(text_, capacity_) : nullptr;
    if (resized == nullptr) out_of_memory();
    text_ = static_cast<char*>(resized);
  }
  text_[length_++] = byte;
}

void Lines::simplify_blank() {
  using namespace std::string_view_literals;
  // The last three are a byte-order mark, and the no-break spaces of UTF-8.
  for (const auto blank : {"\t"sv, "\xEF\xBB\xBF"sv, "\xC2\xA0"sv, "\xE2\x80\xAF"sv}) {
    if (!std::string_view(text_, length_).ends_with(blank)) continue;
    length_ -= blank.size();
    append(' ');
  }
}

char* Lines::next() {
  length_ = 0;
  int unit = next_unit();
  if (std::exchange(after_return_, false) && unit == '\n') unit = next_unit();
  for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit()) {
    // A zero byte would hide the rest of the line.
    append(unit == 0 ? '?' : static_cast<char>(unit));
    if (unit < '0' || unit > '9') simplify_blank();
  }
  if (unit == EOF && (length_ == 0 || std::ferror(stdin) != 0)) return nullptr;
  after_return_ = unit == '\r';
  append('\0');
  return text_;
}

}  // namespace ctc::runtime
