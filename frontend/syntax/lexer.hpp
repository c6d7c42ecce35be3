// Splits a source text into tokens, one at a time.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "frontend/sources.hpp"

namespace ctc::frontend {

struct Token {
  enum class Kind : std::uint8_t { Name, Keyword, Numeral, String, Symbol, Invalid, End };

  Kind kind = Kind::End;
  std::string_view written;
  std::string_view text;  ///< The printed spelling of a keyword or symbol; a string's contents.
  Location location;

  /// Whether this is the keyword or symbol with that printed spelling.
  [[nodiscard]] bool is(std::string_view spelling) const {
    return (kind == Kind::Keyword || kind == Kind::Symbol) && text == spelling;
  }
};

[[nodiscard]] bool is_keyword(std::string_view word);

/// Whether a type or a constructor could have this name. In a script with no case, any could.
[[nodiscard]] bool is_capitalised(std::string_view name);

/// Says what is wrong with an `Invalid` token.
[[noreturn]] void refuse_token(const Token& token);

/// It never fails, so that a parser can skip past an error.
class Lexer {
 public:
  explicit Lexer(const SourceFile& file, std::size_t offset = 0)
      : file_(&file), rest_(std::string_view(file.text).substr(offset)) {}

  Token next();

 private:
  void skip_blanks();
  [[nodiscard]] Location here() const;
  Token take(Token::Kind kind, std::size_t length, std::string_view text);
  Token take_run(Token::Kind kind, bool (*belongs)(char32_t));
  Token take_word();
  Token take_numeral();
  Token take_string();
  Token take_symbol();

  const SourceFile* file_;
  std::string_view rest_;
  std::uint32_t end_of_last_token_ = 0;
};

/// Whether `token` and `rest` read `data NAME … =`. No term can, so `data` need not be reserved.
[[nodiscard]] bool opens_data(const Token& token, Lexer rest);

/// The tokens that start at `start` or later, and before `end`.
[[nodiscard]] std::vector<Token> tokens_between(const SourceFile& file, Location start,
                                                Location end);

}  // namespace ctc::frontend
