#include "frontend/syntax/hints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>
#include <ranges>
#include <vector>

#include "base/text/unicode.hpp"
#include "frontend/syntax/lexer.hpp"

namespace ctc::frontend {
namespace {

struct Foreign {
  std::string_view words;  ///< With a space on each side of each.
  std::string_view ours;
  bool breaks_syntax = false;  ///< It would make a syntax error, and not just an unknown name.
};

constexpr auto foreign_words = std::to_array<Foreign>({
    {" z Z zero Zero O ", "zero is written `0`"},
    {" s Succ successor ", "the successor is written `succ n` or `n + 1`"},
    {" fn lam lambda function ", "a function is written `fun x => e` or `\\x. e`", true},
    {" natrec nat_rec nat_rect natElim primrec Rec R ",
     "the recursor is written `rec base step n`, or `rec n { 0 => b | succ x with y => e }`", true},
    {" case ifz ifzero ", "cases are written `match n with | 0 => a | succ m => b end`", true},
    {" fix letrec ", "recursion is written with `rec`, or by name in a .ct file", true},
    {" where ", "a local definition is written `let x = e in b`", true},
    {" Definition Fixpoint define val ", "a definition is written `def NAME x y = e`", true},
    {" true True false False ", "tests give 1 or 0, and `if` takes any number but 0 as true"},
    {" plus times mult minus and or ", "arithmetic and logic are written with `+ - * / % ^ && ||`"},
});

constexpr std::string_view missing_def = "a definition starts with `def`, as in `def NAME x y = e`";
constexpr std::string_view equations =
    "equations are written as the clauses of one definition: `def f : N -> N | 0 => a | n + 1 => "
    "b`";

const Foreign* find_foreign(std::string_view word) {
  const auto* found = std::ranges::find_if(
      foreign_words, [&](const Foreign& foreign) { return text::is_among(word, foreign.words); });
  return found == foreign_words.end() ? nullptr : found;
}

/// Insertions, deletions, changes and swaps of neighbours. Letter case is free.
std::size_t slips_between(std::string_view from, std::string_view to) {
  const auto same = [&](std::size_t row, std::size_t column) {
    return std::tolower(static_cast<unsigned char>(from[row - 1])) ==
           std::tolower(static_cast<unsigned char>(to[column - 1]));
  };
  std::vector table(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
  std::iota(table[0].begin(), table[0].end(), 0);
  for (std::size_t row = 1; row <= from.size(); ++row) {
    table[row][0] = row;
    for (std::size_t column = 1; column <= to.size(); ++column) {
      std::size_t& least = table[row][column];
      least = std::min({table[row - 1][column] + 1, table[row][column - 1] + 1,
                        table[row - 1][column - 1] + (same(row, column) ? 0 : 1)});
      if (row > 1 && column > 1 && same(row, column - 1) && same(row - 1, column))
        least = std::min(least, table[row - 2][column - 2] + 1);
    }
  }
  return table.back().back();
}

/// For a line that reads `f x = ...`, `f 0 = ...`, `def f (succ n) = ...` or `f :: ...`.
std::optional<std::string_view> hint_for_line(std::span<const Token> line) {
  const bool has_def = !line.empty() && line.front().is("def");
  line = line.subspan(has_def ? 1 : 0);
  if (line.empty() || line.front().kind != Token::Kind::Name) return std::nullopt;
  if (line.size() > 2 && line[1].is(":") && line[2].is(":")) return equations;
  bool has_pattern = false;
  for (const Token& token : line) {
    if (token.is("=") || token.is("|")) {
      if (has_pattern && token.is("=")) return equations;
      return has_def ? std::nullopt : std::optional(missing_def);
    }
    has_pattern = has_pattern || token.kind == Token::Kind::Numeral || token.is("succ");
    if (token.is("=>") || (token.kind == Token::Kind::Keyword && !token.is("succ")))
      return std::nullopt;
  }
  const bool is_signature = !has_def && line.size() > 1 && line[1].is(":");
  return is_signature ? std::optional(missing_def) : std::nullopt;
}

}  // namespace

std::optional<std::string> hint_at_near_name(std::string_view word,
                                             std::span<const std::string_view> candidates) {
  constexpr std::size_t longest_compared = 64;
  if (word.size() > longest_compared) return std::nullopt;
  const std::size_t allowed = std::min<std::size_t>(word.size() / 3, 3);
  std::optional<std::pair<std::size_t, std::string_view>> best;
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > word.size() + allowed || word.size() > candidate.size() + allowed)
      continue;
    const std::pair rank{slips_between(word, candidate), candidate};
    if (rank.first <= allowed && (!best || rank < *best)) best = rank;
  }
  return best ? std::optional(fmt::format("did you mean `{}`?", best->second)) : std::nullopt;
}

std::optional<std::string> hint_at_our_spelling(std::string_view word) {
  const Foreign* foreign = find_foreign(word);
  return foreign != nullptr ? std::optional(std::string(foreign->ours)) : std::nullopt;
}

std::optional<std::string> hint_for_syntax(const SourceFile& file, Location start, Location error) {
  const auto next_line = std::ranges::upper_bound(file.line_starts, error.offset);
  const Location end{
      file.id, static_cast<std::uint32_t>(next_line == file.line_starts.end() ? file.text.size()
                                                                              : *next_line)};
  const std::vector<Token> tokens = tokens_between(file, start, end);
  const auto first_from = [&](std::size_t offset) {
    return std::ranges::lower_bound(tokens, offset, {},
                                    [](const Token& token) { return token.location.offset; });
  };
  const std::span line(first_from(next_line[-1]), tokens.end());
  const auto culprit = first_from(error.offset);

  for (const Token& token : std::span(tokens.begin(), culprit + (culprit != tokens.end() ? 1 : 0)) |
                                std::views::reverse) {
    const Foreign* foreign = token.kind == Token::Kind::Name ? find_foreign(token.text) : nullptr;
    if (foreign != nullptr && foreign->breaks_syntax) return std::string(foreign->ours);
  }
  // The steps of a derivation look like signatures.
  if (!tokens.empty() && tokens.front().is("derivation")) return std::nullopt;
  if (const auto hint = hint_for_line(line)) return std::string(*hint);
  if (culprit == tokens.end()) return std::nullopt;
  if (culprit == tokens.begin())
    return culprit->is("let") || culprit->is("fun") ? std::optional(std::string(missing_def))
                                                    : std::nullopt;
  const Token& before = culprit[-1];
  if (before.is("let") && culprit->is("rec")) return hint_at_our_spelling("letrec");
  if (before.is("rec") && culprit->is("{")) return hint_at_our_spelling("natrec");
  // In a pattern, `s(n)` stops after the `s`.
  return before.kind == Token::Kind::Name ? hint_at_our_spelling(before.text) : std::nullopt;
}

}  // namespace ctc::frontend
