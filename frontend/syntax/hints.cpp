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

constexpr std::string_view declarations =
    "a type is declared as in `data Tree a = Leaf | Node (Tree a) a (Tree a)`";
constexpr std::string_view double_colon =
    "an element is put before a list with `::`, as in `x :: xs`";
constexpr std::string_view list_type = "the type of lists is written `List a`";

constexpr auto foreign_words = std::to_array<Foreign>({
    {" z Z zero Zero O ", "zero is written `0`"},
    {" s Succ successor ", "the successor is written `succ n` or `n + 1`"},
    {" fn lam lambda function ", "a function is written `fun x => e` or `\\x. e`", true},
    {" natrec nat_rec nat_rect natElim primrec Rec R ",
     "the recursor is written `rec base step n`, or `rec n { 0 => b | succ x with y => e }`", true},
    {" case ifz ifzero ",
     "cases are written `match n with | 0 => a | succ m => b end`, or `match xs with | [] => a | y "
     ":: ys => b end`",
     true},
    {" datatype inductive Inductive deriving ", declarations, true},
    {" nil Nil cons Cons ", "lists are written `[]`, `x :: xs` and `[1, 2, 3]`"},
    {" None Some Nothing Just ",
     "there is no built-in option; declare `data Option a = None | Some a`"},
    {" fix letrec ", "recursion is written with `rec`, or in a .ct file by name or with `let rec`",
     true},
    {" termination_by decreasing_by decreases ",
     "a norm is suggested before the `=`, as in `def f i n {measure n - i} = e`", true},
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

bool is_only_in_patterns(const Token& token, bool may_be_in_type) {
  return token.kind == Token::Kind::Numeral || token.is("succ") || token.is("::") ||
         (token.is("[") && !may_be_in_type);
}

bool is_only_in_terms(const Token& token) {
  return token.is("=>") || (token.kind == Token::Kind::Keyword && !token.is("succ"));
}

/// For a line that reads `f x = ...`, `f 0 = ...`, `def f (succ n) = ...` or `f :: ...`.
std::optional<std::string_view> hint_for_line(std::span<const Token> line) {
  const bool has_def = !line.empty() && line.front().is("def");
  line = line.subspan(has_def ? 1 : 0);
  if (line.empty() || line.front().kind != Token::Kind::Name) return std::nullopt;
  if (!has_def && text::is_among(line.front().text, " data type ")) return declarations;
  if (line.size() > 2 && line[1].is("::") && is_capitalised(line[2].written)) return equations;
  bool has_pattern = false;
  bool has_type = false;
  for (const Token& token : line) {
    if (token.is("=") || token.is("|")) {
      if (has_pattern && token.is("=")) return equations;
      return has_def ? std::nullopt : std::optional(missing_def);
    }
    has_pattern = has_pattern || is_only_in_patterns(token, has_type);
    has_type = has_type || token.is(":");
    if (is_only_in_terms(token)) return std::nullopt;
  }
  const bool is_signature = !has_def && line.size() > 1 && line[1].is(":");
  return is_signature ? std::optional(missing_def) : std::nullopt;
}

/// For lists as other languages write them, given the tokens up to the error and from it on.
std::optional<std::string_view> hint_for_lists(std::span<const Token> before,
                                               std::span<const Token> from) {
  if (from.empty() || before.empty()) return std::nullopt;
  const Token& culprit = from.front();
  const bool follows_colon = before.back().is(":");
  if (culprit.is("[") && (follows_colon || before.back().is("->")) && from.size() > 1 &&
      from[1].kind == Token::Kind::Name)
    return list_type;
  if (culprit.is(":") ||
      (follows_colon && (culprit.is("[") || culprit.kind == Token::Kind::Numeral)))
    return double_colon;
  if (culprit.written == "@")
    return "lists are joined with `++`, and a pattern cannot name its whole with `@`";
  if (culprit.is(".") && from.size() > 1 && from[1].is("."))
    return "`range a b` lists the numbers from a to just below b";
  if (culprit.written == ";" &&
      std::ranges::any_of(before, [](const Token& token) { return token.is("["); }))
    return "the elements of a list are separated by commas";
  if (culprit.written == "list" && before.back().kind == Token::Kind::Name) return list_type;
  // In `(x : f xs)`, `f` is taken for a type.
  const bool follows_type_variable = before.size() > 1 && before.end()[-2].is(":") &&
                                     before.back().kind == Token::Kind::Name &&
                                     !is_capitalised(before.back().text);
  if (!follows_type_variable) return std::nullopt;
  return before.back().text == "list" ? list_type : double_colon;
}

}  // namespace

std::string_view hint_at_cons() { return double_colon; }

std::optional<std::string> hint_at_our_type(std::string_view word) {
  if (text::is_among(word, " Bool Boolean Prop ")) return "truth values are numbers, of type `N`";
  if (text::is_among(word, " Int Integer Natural ")) return "the numbers are the naturals, `N`";
  if (text::is_among(word, " Pair Prod Tuple ")) return "the type of pairs is written `a * b`";
  if (text::is_among(word, " Option Maybe ")) return hint_at_our_spelling("None");
  return std::nullopt;
}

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
  if (const auto hint = hint_for_lists({tokens.begin(), culprit}, {culprit, tokens.end()}))
    return std::string(*hint);
  if (culprit == tokens.end()) return std::nullopt;
  if (culprit == tokens.begin())
    return culprit->is("let") || culprit->is("fun") ? std::optional(std::string(missing_def))
                                                    : std::nullopt;
  const Token& before = culprit[-1];
  if (before.is("rec") && culprit->is("{")) return hint_at_our_spelling("natrec");
  // In a pattern, `s(n)` stops after the `s`.
  return before.kind == Token::Kind::Name ? hint_at_our_spelling(before.text) : std::nullopt;
}

}  // namespace ctc::frontend
