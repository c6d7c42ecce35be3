#include "render/pictures/markup.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text/unicode.hpp"

namespace ctc::render {

std::string xml_escaped(std::string_view words) {
  std::string escaped;
  while (!words.empty()) {
    const auto [code, length] = text::first_character(words);
    if (code == '<' || code == '>' || code == '&' || code == '"') {
      escaped += fmt::format("&#{};", std::uint32_t{code});
    } else if (code == text::replacement_character || (code < ' ' && code != '\t')) {
      escaped += "\uFFFD";
    } else {
      escaped += words.substr(0, length);
    }
    words.remove_prefix(length);
  }
  return escaped;
}

std::string with_arrows(core::Type type) {
  std::string words;
  for (const char letter : to_string(type)) {
    if (letter == '>' || letter == '*') {
      words += letter == '>' ? "→" : "×";
    } else if (letter != '-') {
      words += letter;
    }
  }
  return words;
}

std::string in_context(const core::Sequent& sequent, std::size_t position) {
  const core::Type type = sequent.context[position];
  return type.is_function() && sequent.context.size() > 1 ? "(" + with_arrows(type) + ")"
                                                          : with_arrows(type);
}

std::string abridged(const mpz_class& number) {
  constexpr std::size_t kept = 10;
  const std::string digits = number.get_str();
  return digits.size() <= 3 * kept
             ? std::string(digits)
             : digits.substr(0, kept) + "..." + digits.substr(digits.size() - kept);
}

std::string mark_sign(unsigned mark) {
  constexpr std::array<std::string_view, 6> signs{"•", "◦", "⋆", "†", "‡", "⋄"};
  return mark <= signs.size() ? std::string(signs.at(mark - 1)) : fmt::format("•{}", mark);
}

}  // namespace ctc::render
