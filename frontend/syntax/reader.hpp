// What the parsers of terms, patterns, data and derivations share: a cursor on the tokens, and
// types.
#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>
#include <utility>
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

  /// At a definition, a derivation, a data type or an import.
  [[nodiscard]] bool at_item() const {
    return at("def") || at("derivation") || at("import") || opens_data(current_, lexer_);
  }

  /// Whether names, and then `spelling`, come next.
  [[nodiscard]] bool at_names_before(std::string_view spelling) const;

  Token advance();
  bool accept(std::string_view spelling);

  /// `purpose` completes "expected `x` ...".
  void expect(std::string_view spelling, std::string_view purpose);
  [[noreturn]] void expected(std::string_view what, std::vector<Note> notes = {}) const;

  /// Expects the `spelling` that closes `what`, which began at `opening`.
  void close(std::string_view spelling, std::string_view what, Location opening);

  /// After an error, moves to the next item.
  void recover();

  std::string name(std::string_view what);
  mpz_class numeral();
  syntax::BinderId binder();

  /// The tuples of `width` components, if the limits allow so many.
  [[nodiscard]] core::DataId tuple_of(std::size_t width, Location location) const;

  syntax::TypeId type();
  syntax::TypeId type_atom();
  [[nodiscard]] bool at_type_atom() const;

  /// In a sequent a type ends at `by`.
  void end_types_at_by(bool ends) { ends_types_at_by_ = ends; }

  /// The named types met since the last call.
  std::vector<syntax::TypeId> take_named_types() { return std::exchange(named_types_, {}); }

  /// The type variables met since the last call, in order of first occurrence.
  std::vector<std::string> take_type_variables() { return std::exchange(type_variables_, {}); }

  /// Stops if `more` levels of nesting would pass the limit.
  void check_depth(std::size_t more, Location at) const;

  /// Runs `parse` one level of nesting deeper.
  template <class Parse>
  auto nested(const Parse& parse) {
    check_depth(1, location());
    ++depth_;
    auto result = parse();
    --depth_;
    return result;
  }

 private:
  syntax::TypeId product_type();
  syntax::TypeId applied_type();

  Lexer lexer_;
  Token current_;
  Location after_last_token_;
  syntax::Forest& forest_;
  Limits limits_;
  std::uint32_t depth_ = 0;
  std::vector<std::string> type_variables_;
  std::vector<syntax::TypeId> named_types_;
  bool ends_types_at_by_ = false;
};

/// Whether `word` is one of the spellings of N.
[[nodiscard]] bool names_naturals(std::string_view word);

}  // namespace ctc::frontend
