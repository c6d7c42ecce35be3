// What the parsers of terms and of derivations share: a cursor on the tokens, and types.
#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>
#include <vector>

#include "frontend/limits.hpp"
#include "frontend/syntax/lexer.hpp"
#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

class Reader {
 public:
  Reader(const SourceFile& file, syntax::Forest& forest, const Limits& limits)
      : lexer_(file), current_(lexer_.next()), forest_(forest), limits_(limits) {}

  [[nodiscard]] syntax::Forest& forest() const { return forest_; }
  [[nodiscard]] const Token& current() const { return current_; }
  [[nodiscard]] Location location() const { return current_.location; }
  [[nodiscard]] bool at(Token::Kind kind) const { return current_.kind == kind; }
  [[nodiscard]] bool at(std::string_view spelling) const { return current_.is(spelling); }

  /// At a definition, a derivation or an import.
  [[nodiscard]] bool at_item() const { return at("def") || at("derivation") || at("import"); }

  Token advance();
  bool accept(std::string_view spelling);

  /// `purpose` completes "expected `x` ...".
  void expect(std::string_view spelling, std::string_view purpose);
  [[noreturn]] void expected(std::string_view what, std::vector<Note> notes = {}) const;

  /// Expects the `spelling` that closes `what`, which began at `opening`.
  void close(std::string_view spelling, std::string_view what, Location opening);

  /// After an error, moves to the next definition, derivation or import.
  void recover();

  std::string name(std::string_view what);
  mpz_class numeral();
  syntax::TypeId type();

  /// The type variables met since the last call, in order of first occurrence.
  std::vector<std::string> take_type_variables() { return std::exchange(type_variables_, {}); }

  /// Runs `parse` one level of nesting deeper.
  template <class Parse>
  auto nested(const Parse& parse) {
    if (++depth_ > limits_.depth) too_deep();
    auto result = parse();
    --depth_;
    return result;
  }

 private:
  syntax::TypeId type_atom();
  [[noreturn]] void too_deep() const;

  Lexer lexer_;
  Token current_;
  Location after_last_token_;
  syntax::Forest& forest_;
  Limits limits_;
  std::uint32_t depth_ = 0;
  std::vector<std::string> type_variables_;
};

}  // namespace ctc::frontend
