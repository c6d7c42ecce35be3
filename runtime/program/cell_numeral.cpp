#include "runtime/program/cell_numeral.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <optional>

namespace ctc::runtime {
namespace {

/// Removes from `text` as many of `letters` as begin it, up to `most`, and returns them.
std::string_view take_letters(std::string_view& text, std::string_view letters,
                              std::size_t most = std::string_view::npos) {
  const std::string_view taken(text.data(),
                               std::min({text.find_first_not_of(letters), text.size(), most}));
  text.remove_prefix(taken.size());
  return taken;
}

std::string_view take_digits(std::string_view& text) { return take_letters(text, "0123456789"); }

/// Like `1.000`, `12,345,678` or `1 234,0`.
bool may_have_thousands(std::string_view text) {
  const std::string_view first = take_digits(text);
  if (first.empty() || first.size() > 3 || first.starts_with('0')) return false;
  return !take_letters(text, ".,' ", 1).empty() && take_digits(text).size() == 3 &&
         text.find_first_not_of("0123456789.,' ") == std::string_view::npos;
}

struct WrittenNumber {
  std::string_view whole{};
  std::string_view fraction{};
  std::uint32_t exponent = 0;
};

std::optional<WrittenNumber> written_number(std::string_view text) {
  WrittenNumber number{.whole = take_digits(text)};
  if (number.whole.empty()) return std::nullopt;
  const bool has_point = !take_letters(text, ".,", 1).empty();
  number.fraction = take_digits(text);
  if (has_point && number.fraction.empty()) return std::nullopt;
  if (text.empty()) return number;
  if (take_letters(text, "Ee", 1).empty()) return std::nullopt;
  take_letters(text, "+", 1);
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), number.exponent);
  return error == std::errc() && stop == text.end() ? std::optional(number) : std::nullopt;
}

}  // namespace

CellNumeral::CellNumeral(char* cell) {
  if (may_have_thousands(cell)) {
    refusal_ =
        "is ambiguous; write a whole number in digits alone, with no thousands separator or "
        "decimals";
    return;
  }
  const auto number = written_number(cell);
  if (!number) {
    refusal_ = "is not a decimal numeral; write each number in digits alone, with no heading";
    return;
  }
  const auto [whole, fraction, exponent] = *number;
  if (fraction.find_first_not_of('0', exponent) != std::string_view::npos) {
    refusal_ = "is not a whole number; round it";
    return;
  }
  const std::size_t length = whole.size() + exponent;
  const std::size_t shown = std::min<std::size_t>(exponent, fraction.size());
  if (shown < exponent && length > longest_unrounded) {
    refusal_ = "may have been rounded; write out all its digits";
    return;
  }
  char* const digits = shown < exponent ? padded_.data() : cell;
  std::memmove(digits, whole.data(), whole.size());
  std::memmove(digits + whole.size(), fraction.data(), shown);
  std::fill(digits + whole.size() + shown, digits + length, '0');
  digits[length] = '\0';
  digits_ = digits;
}

}  // namespace ctc::runtime
