#include "runtime/program/lines.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "runtime/memory/memory.hpp"

namespace ctc::runtime {

std::size_t characters_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; }));
}

Lines::~Lines() { std::free(text_); }

/// A byte, or a unit of UTF-16.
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
  return encoding_ == Encoding::BigEndian ? (first * 256) + second : (second * 256) + first;
}

void Lines::append(char byte) {
  if (length_ == capacity_) {
    capacity_ = (2 * capacity_) + 128;
    if (capacity_ > heap_limit()) past_heap_limit();
    void* const resized = std::realloc(text_, capacity_);
    if (resized == nullptr) out_of_memory();
    text_ = static_cast<char*>(resized);
  }
  text_[length_++] = byte;
}

void Lines::append_unit(int unit) {
  const unsigned high = std::exchange(high_surrogate_, 0);
  // A zero byte would hide the rest of the line.
  if (unit == 0) return append('?');
  if (unit < 0x80 || encoding_ == Encoding::Bytes) return append(static_cast<char>(unit));
  auto code = static_cast<unsigned>(unit);
  if (code >> 10U == 0xD800U >> 10U) {
    // The mark stands until the second half comes.
    high_surrogate_ = code;
    return append('?');
  }
  if (code >> 10U == 0xDC00U >> 10U) {
    if (high == 0 || length_ == 0) return append('?');
    --length_;
    code = 0x10000 + ((high & 0x3FFU) << 10U) + (code & 0x3FFU);
  }
  unsigned following = 1 + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  append(static_cast<char>(0xFF80U >> following | code >> (6 * following)));
  while (following-- > 0) append(static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU)));
}

void Lines::simplify_blank() {
  using namespace std::string_view_literals;
  // The last three are a byte-order mark, and the no-break spaces of UTF-8.
  for (const auto blank : {"\t"sv, "\xEF\xBB\xBF"sv, "\xC2\xA0"sv, "\xE2\x80\xAF"sv}) {
    if (!std::string_view(text_, length_).ends_with(blank)) continue;
    length_ -= blank.size();
    // An editor shows no column for the mark.
    if (length_ > 0 || blank.front() != '\xEF') append(' ');
  }
}

char* Lines::next() {
  length_ = 0;
  int unit = next_unit();
  if (std::exchange(after_return_, false) && unit == '\n') unit = next_unit();
  for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit()) {
    append_unit(unit);
    if (unit == '\t' || unit >= 0x80) simplify_blank();
  }
  if (unit == EOF && (length_ == 0 || std::ferror(stdin) != 0)) return nullptr;
  after_return_ = unit == '\r';
  append('\0');
  return text_;
}

}  // namespace ctc::runtime
