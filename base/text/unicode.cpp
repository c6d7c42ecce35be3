#include "base/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <new>

namespace ctc::text {
namespace {

utf8proc_category_t category_of(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

class CleanText {
 public:
  void append(char32_t code) {
    const bool ends_crlf = after_return_ && code == '\n';
    after_return_ = code == '\r';
    if (ends_crlf) return;
    std::array<utf8proc_uint8_t, 4> buffer{};
    const auto length = utf8proc_encode_char(
        static_cast<utf8proc_int32_t>(after_return_ ? U'\n' : code), buffer.data());
    text_.append(buffer.begin(), buffer.begin() + length);
  }

  std::string take() && { return std::move(text_); }

 private:
  std::string text_;
  bool after_return_ = false;
};

void append_utf16(std::string_view bytes, bool big_endian, CleanText& text) {
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 1 >= bytes.size()) return replacement_character;
    const char32_t first = bytes_of(bytes)[at];
    const char32_t second = bytes_of(bytes)[at + 1];
    return big_endian ? (first << 8U) | second : (second << 8U) | first;
  };
  const auto is_high = [](char32_t code) { return (code & 0xFC00U) == 0xD800U; };
  const auto is_low = [](char32_t code) { return (code & 0xFC00U) == 0xDC00U; };
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    const char32_t code = unit(at);
    if (is_high(code) && is_low(unit(at + 2))) {
      at += 2;
      text.append(0x10000U + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU));
    } else {
      text.append(is_high(code) || is_low(code) ? replacement_character : code);
    }
  }
}

}  // namespace

std::string decode(std::string_view bytes) {
  CleanText text;
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    append_utf16(bytes.substr(2), bytes.starts_with("\xFE"), text);
    return std::move(text).take();
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  while (!bytes.empty()) {
    const Character character = first_character(bytes);
    text.append(character.code);
    bytes.remove_prefix(character.length);
  }
  return std::move(text).take();
}

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  utf8proc_int32_t code = 0;
  const auto length = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
  if (length < 0) return {replacement_character, 1};
  return {static_cast<char32_t>(code), static_cast<std::size_t>(length)};
}

bool is_space(char32_t code) {
  const auto category = category_of(code);
  // Joining two files leaves a byte-order mark in the middle.
  return (code >= '\t' && code <= '\r') || code == U'\uFEFF' ||
         (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP);
}

bool is_digit(char32_t code) { return code >= '0' && code <= '9'; }
bool is_lower_case(char32_t code) { return category_of(code) == UTF8PROC_CATEGORY_LL; }
bool is_upper_case(char32_t code) { return category_of(code) == UTF8PROC_CATEGORY_LU; }

bool is_control(char32_t code) {
  return category_of(code) == UTF8PROC_CATEGORY_CC || category_of(code) == UTF8PROC_CATEGORY_CF;
}

bool starts_name(char32_t code) {
  const auto category = category_of(code);
  const bool is_letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
  return code == '_' || (is_letter && code != U'λ');
}

bool continues_name(char32_t code) {
  const auto category = category_of(code);
  return starts_name(code) || code == '\'' || (code >= U'₀' && code <= U'₉') ||
         (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ND);
}

bool is_among(std::string_view word, std::string_view list) {
  return list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

std::size_t width_of(char32_t code) {
  return static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
}

std::string composed(std::string_view name) {
  std::string copy(name);
  if (std::ranges::all_of(name, [](unsigned char byte) { return byte < 0x80; })) return copy;
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> result(utf8proc_NFC(bytes_of(copy)),
                                                                  std::free);
  if (!result) throw std::bad_alloc();
  return reinterpret_cast<const char*>(result.get());
}

}  // namespace ctc::text
