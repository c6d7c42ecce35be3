#include "frontend/syntax/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text/unicode.hpp"

namespace ctc::frontend {
namespace {

struct Spelling {
  std::string_view written;
  std::string_view printed{};  ///< If it is another.

  [[nodiscard]] std::string_view meaning() const { return printed.empty() ? written : printed; }
};

constexpr auto keywords = std::to_array<Spelling>({{"def"},
                                                   {"derivation"},
                                                   {"import"},
                                                   {"fun"},
                                                   {"let"},
                                                   {"in"},
                                                   {"if"},
                                                   {"then"},
                                                   {"else"},
                                                   {"match"},
                                                   {"with"},
                                                   {"end"},
                                                   {"rec"},
                                                   {"succ"},
                                                   {"S", "succ"},
                                                   {"suc", "succ"}});

// A symbol stands before those that are its prefixes.
constexpr auto symbols = std::to_array<Spelling>(
    {{"::"},      {"++"},      {"×", "*"},  {"["},       {"]"},       {"->"},       {"=>"},
     {":=", "="}, {"=="},      {"!="},      {"<="},      {">="},      {"||"},       {"&&"},
     {"→", "->"}, {"⇒", "=>"}, {"≠", "!="}, {"≤", "<="}, {"≥", ">="}, {"λ", "fun"}, {"\\", "fun"},
     {"="},       {"<"},       {">"},       {"+"},       {"-"},       {"*"},        {"/"},
     {"%"},       {"^"},       {"("},       {")"},       {"{"},       {"}"},        {"|"},
     {","},       {":"},       {"."}});

const Spelling* find_keyword(std::string_view word) {
  const auto* found = std::ranges::find(keywords, word, &Spelling::written);
  return found == keywords.end() ? nullptr : found;
}

}  // namespace

bool is_keyword(std::string_view word) { return find_keyword(word) != nullptr; }

bool is_capitalised(std::string_view name) {
  return !name.starts_with('_') && !text::is_lower_case(text::first_character(name).code);
}

bool opens_data(const Token& token, Lexer rest) {
  const auto is_data = [](const Token& word) {
    return word.kind == Token::Kind::Name && word.text == "data";
  };
  if (!is_data(token)) return false;
  Token last = rest.next();
  if (last.kind != Token::Kind::Name) return false;
  for (;;) {
    const Token next = rest.next();
    if (next.kind != Token::Kind::Name) return next.is("=");
    // Then this one is the end of a term, and the declaration starts there.
    if (is_data(std::exchange(last, next))) return false;
  }
}

void refuse_token(const Token& token) {
  const char32_t code = text::first_character(token.written).code;
  if (code == '"') refuse(token.location, "this path has no closing `\"` on its line");
  // Only what follows a numeral is taken as a run, and so has a text.
  if (!token.text.empty())
    refuse(token.location,
           "a numeral has decimal digits only, and a name cannot start with a digit");
  if (code == text::replacement_character || code == 0) {
    refuse(token.location, "this is not UTF-8 text, nor UTF-16 with a byte-order mark",
           {{{}, "save the file as UTF-8"}});
  }
  refuse(token.location, text::is_control(code)
                             ? fmt::format("unexpected character U+{:04X}", std::uint32_t{code})
                             : fmt::format("unexpected character `{}`", token.written));
}

Token Lexer::next() {
  skip_blanks();
  if (rest_.empty()) return {Token::Kind::End, {}, {}, {file_->id, end_of_last_token_}};
  const char32_t code = text::first_character(rest_).code;
  if (text::starts_name(code)) return take_word();
  if (text::is_digit(code)) return take_numeral();
  return code == '"' ? take_string() : take_symbol();
}

void Lexer::skip_blanks() {
  for (;;) {
    const text::Character character = text::first_character(rest_);
    if (rest_.starts_with("--") || rest_.starts_with('#')) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (text::is_space(character.code)) {
      rest_.remove_prefix(character.length);
    } else {
      return;
    }
  }
}

Location Lexer::here() const {
  return {file_->id, static_cast<std::uint32_t>(file_->text.size() - rest_.size())};
}

Token Lexer::take(Token::Kind kind, std::size_t length, std::string_view text) {
  const Token token{kind, rest_.substr(0, length), text, here()};
  rest_.remove_prefix(length);
  end_of_last_token_ = here().offset;
  return token;
}

Token Lexer::take_run(Token::Kind kind, bool (*belongs)(char32_t)) {
  std::size_t length = 0;
  for (text::Character next = text::first_character(rest_); belongs(next.code);
       next = text::first_character(rest_.substr(length))) {
    length += next.length;
  }
  return take(kind, length, rest_.substr(0, length));
}

Token Lexer::take_word() {
  Token token = take_run(Token::Kind::Name, text::continues_name);
  if (const Spelling* keyword = find_keyword(token.written)) {
    token.kind = Token::Kind::Keyword;
    token.text = keyword->meaning();
  }
  return token;
}

Token Lexer::take_numeral() {
  const Token token = take_run(Token::Kind::Numeral, text::is_digit);
  if (!text::continues_name(text::first_character(rest_).code)) return token;
  return take_run(Token::Kind::Invalid, text::continues_name);
}

Token Lexer::take_string() {
  const std::size_t close = rest_.find_first_of(std::string_view("\"\n\0", 3), 1);
  if (close == std::string_view::npos || rest_[close] != '"')
    return take(Token::Kind::Invalid, 1, {});
  return take(Token::Kind::String, close + 1, rest_.substr(1, close - 1));
}

Token Lexer::take_symbol() {
  for (const Spelling& symbol : symbols) {
    if (rest_.starts_with(symbol.written)) {
      return take(Token::Kind::Symbol, symbol.written.size(), symbol.meaning());
    }
  }
  return take(Token::Kind::Invalid, text::first_character(rest_).length, {});
}

std::vector<Token> tokens_between(const SourceFile& file, Location start, Location end) {
  std::vector<Token> tokens;
  Lexer lexer(file, start.offset);
  for (Token token = lexer.next(); token.kind != Token::Kind::End && token.location < end;
       token = lexer.next())
    tokens.push_back(token);
  return tokens;
}

}  // namespace ctc::frontend
