#include "frontend/syntax/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text/unicode.hpp"

namespace ctc::frontend {

bool names_naturals(std::string_view word) { return text::is_among(word, " N Nat nat ℕ "); }

bool Reader::at_names_before(std::string_view spelling) const {
  Lexer ahead = lexer_;
  Token token = current_;
  while (token.kind == Token::Kind::Name) token = ahead.next();
  return token.is(spelling);
}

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
  named_types_.clear();
  ends_types_at_by_ = false;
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

syntax::BinderId Reader::binder() {
  const Location start = location();
  std::string text = name("a variable");
  return forest_.binders.add({text == "_" ? "" : std::move(text), start, {}});
}

core::DataId Reader::tuple_of(std::size_t width, Location location) const {
  if (width <= limits_.type_size) return core::tuple_of(width);
  throw Error(Failure::Limit, location,
              fmt::format("this tuple passed the limit of {} components; --max-type-size raises it",
                          limits_.type_size));
}

syntax::TypeId Reader::type() {
  return nested([&] {
    const syntax::TypeId domain = product_type();
    return accept("->") ? forest_.types.add(syntax::Arrow{domain, type()}) : domain;
  });
}

syntax::TypeId Reader::product_type() {
  const Location start = location();
  std::vector components{applied_type()};
  while (accept("*")) components.push_back(applied_type());
  if (components.size() == 1) return components.front();
  return forest_.types.add(
      syntax::NamedType{"", components, start, tuple_of(components.size(), start)});
}

syntax::TypeId Reader::applied_type() {
  const bool is_bare = at(Token::Kind::Name);
  const syntax::TypeId head = type_atom();
  if (auto* named = std::get_if<syntax::NamedType>(&forest_.types[head]);
      named != nullptr && is_bare) {
    while (at_type_atom()) named->arguments.push_back(type_atom());
  }
  return head;
}

bool Reader::at_type_atom() const {
  return at("(") || (at(Token::Kind::Name) && !(ends_types_at_by_ && current_.text == "by"));
}

syntax::TypeId Reader::type_atom() {
  if (accept("(")) {
    const syntax::TypeId inner = type();
    if (at(",")) expected("`)` to close the type", {{{}, "the type of pairs is written `a * b`"}});
    expect(")", "to close the type");
    return inner;
  }
  const Location start = location();
  std::string word = name("a type");
  // A file may declare a `Nat` of its own.
  if (word == "N" || word == "nat") return forest_.types.add(syntax::Naturals{});
  if (!text::is_lower_case(text::first_character(word).code))
    return named_types_.emplace_back(
        forest_.types.add(syntax::NamedType{std::move(word), {}, start}));
  if (std::ranges::count(type_variables_, word) == 0) type_variables_.push_back(word);
  return forest_.types.add(syntax::TypeVariable{std::move(word), start});
}

void Reader::check_depth(std::size_t more, Location at) const {
  if (depth_ + more <= limits_.depth) return;
  throw Error(
      Failure::Limit, at,
      fmt::format("nesting passed its limit of {} levels; --max-depth raises it", limits_.depth));
}

}  // namespace ctc::frontend
