#include "frontend/syntax/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text/unicode.hpp"

namespace ctc::frontend {

Token Reader::advance() {
  after_last_token_ = {location().file,
                       location().offset + static_cast<std::uint32_t>(current_.written.size())};
  return std::exchange(current_, lexer_.next());
}

bool Reader::accept(std::string_view spelling) {
  if (!at(spelling)) return false;
  advance();
  return true;
}

void Reader::expect(std::string_view spelling, std::string_view purpose) {
  if (!accept(spelling)) expected(fmt::format("`{}` {}", spelling, purpose));
}

void Reader::close(std::string_view spelling, std::string_view what, Location opening) {
  if (accept(spelling)) return;
  expected(fmt::format("`{}` to close {}", spelling, what),
           {{opening, fmt::format("{} opens here", what)}});
}

void Reader::recover() {
  depth_ = 0;
  type_variables_.clear();
  while (!at(Token::Kind::End) && !at_item()) advance();
}

void Reader::expected(std::string_view what, std::vector<Note> notes) const {
  if (at(Token::Kind::Invalid)) refuse_token(current_);
  const std::string found =
      at(Token::Kind::End)
          ? "the end of the text"
          : fmt::format("{}`{:.40}`", at(Token::Kind::Keyword) ? "the keyword " : "",
                        current_.written);
  // What is missing before the next definition is missing from this one.
  refuse(at_item() && after_last_token_.known() ? after_last_token_ : location(),
         fmt::format("expected {}, but found {}", what, found), std::move(notes));
}

std::string Reader::name(std::string_view what) {
  if (!at(Token::Kind::Name)) expected(what);
  return text::composed(advance().text);
}

mpz_class Reader::numeral() {
  if (!at(Token::Kind::Numeral)) expected("a numeral");
  return mpz_class(std::string(advance().text), 10);
}

syntax::TypeId Reader::type() {
  return nested([&] {
    const syntax::TypeId domain = type_atom();
    return accept("->") ? forest_.types.add(syntax::Arrow{domain, type()}) : domain;
  });
}

syntax::TypeId Reader::type_atom() {
  if (accept("(")) {
    const syntax::TypeId inner = type();
    expect(")", "to close the type");
    return inner;
  }
  const Location start = location();
  std::string word = name("a type");
  if (word == "N" || word == "Nat" || word == "nat" || word == "ℕ") {
    return forest_.types.add(syntax::Naturals{});
  }
  if (!text::is_lower_case(text::first_character(word).code)) {
    refuse(start, fmt::format("unknown type `{}`", word),
           {{{}, "types are built from `N`, `->` and lower-case type variables"}});
  }
  if (std::ranges::count(type_variables_, word) == 0) type_variables_.push_back(word);
  return forest_.types.add(syntax::TypeVariable{std::move(word), start});
}

void Reader::too_deep() const {
  throw Error(
      Failure::Limit, location(),
      fmt::format("nesting passed its limit of {} levels; --max-depth raises it", limits_.depth));
}

}  // namespace ctc::frontend
