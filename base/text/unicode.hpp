// Turns the bytes of a file into clean UTF-8, and reads characters from that.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ctc::text {

/// Stands for each byte that was not valid text.
inline constexpr char32_t replacement_character = U'\uFFFD';

/// Valid UTF-8 with no byte-order mark, in which every line ends in `\n`.
[[nodiscard]] std::string decode(std::string_view bytes);

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  ///< In bytes; 0 at the end of the text.
};

[[nodiscard]] Character first_character(std::string_view text);

[[nodiscard]] bool is_space(char32_t code);
[[nodiscard]] bool is_digit(char32_t code);
[[nodiscard]] bool is_lower_case(char32_t code);
[[nodiscard]] bool is_upper_case(char32_t code);
[[nodiscard]] bool is_control(char32_t code);
[[nodiscard]] bool starts_name(char32_t code);
[[nodiscard]] bool continues_name(char32_t code);

/// Whether `word` is in a list that has a space on each side of every word.
[[nodiscard]] bool is_among(std::string_view word, std::string_view list);

/// How many cells of a terminal the character takes.
[[nodiscard]] std::size_t width_of(char32_t code);

/// Normal form C, so that an accented name is one name however it was typed.
[[nodiscard]] std::string composed(std::string_view name);

}  // namespace ctc::text
