#include "frontend/syntax/pattern_parser.hpp"

#include <ranges>
#include <utility>

namespace ctc::frontend {
namespace {

using syntax::Pattern;

Pattern built_in(syntax::Constructor constructor, std::vector<Pattern> fields, Location location) {
  return {.location = location, .constructor = constructor, .fields = std::move(fields)};
}

Pattern consed(Pattern head, Pattern tail, Location location) {
  std::vector<Pattern> fields;
  fields.push_back(std::move(head));
  fields.push_back(std::move(tail));
  return built_in({core::DataId::List, core::cons}, std::move(fields), location);
}

std::vector<Pattern> separated_patterns(Reader& reader) {
  std::vector<Pattern> list;
  do list.push_back(parse_pattern(reader));
  while (reader.accept(","));
  return list;
}

Pattern list_pattern(Reader& reader, Location opening) {
  std::vector<Pattern> elements;
  if (!reader.at("]")) elements = separated_patterns(reader);
  reader.close("]", "the list", opening);
  reader.check_depth(elements.size(), opening);
  Pattern list = built_in({core::DataId::List, core::nil}, {}, opening);
  for (Pattern& element : std::views::reverse(elements))
    list = consed(std::move(element), std::move(list), opening);
  return list;
}

bool at_pattern_atom(const Reader& reader) {
  return reader.at(Token::Kind::Name) || reader.at(Token::Kind::Numeral) || reader.at("(") ||
         reader.at("[");
}

void add_offset(Pattern& pattern, const mpz_class& amount) {
  if (pattern.is_of_data())
    refuse(pattern.location, "this pattern is of data, which has no successor");
  pattern.offset += amount;
}

/// A pattern with no `::` outside its brackets.
Pattern head_pattern(Reader& reader) {
  const Location start = reader.location();
  Pattern result;
  if (reader.accept("succ")) {
    result = reader.nested([&] { return head_pattern(reader); });
    add_offset(result, 1);
    result.location = start;
  } else {
    const bool may_have_fields =
        reader.at(Token::Kind::Name) && is_capitalised(reader.current().written);
    result = parse_pattern_atom(reader);
    if (may_have_fields && at_pattern_atom(reader)) {
      result = {.location = start, .name = reader.forest().binders[*result.rest].name};
      while (at_pattern_atom(reader)) result.fields.push_back(parse_pattern_atom(reader));
    }
  }
  while (reader.accept("+")) add_offset(result, reader.numeral());
  return result;
}

}  // namespace

Pattern parse_pattern(Reader& reader) {
  return reader.nested([&] {
    const Location start = reader.location();
    Pattern head = head_pattern(reader);
    if (!reader.accept("::")) return head;
    return consed(std::move(head), parse_pattern(reader), start);
  });
}

Pattern parse_pattern_atom(Reader& reader) {
  const Location start = reader.location();
  if (reader.at(Token::Kind::Numeral)) return {.offset = reader.numeral(), .location = start};
  if (reader.at(Token::Kind::Name)) return {.rest = reader.binder(), .location = start};
  if (reader.accept("[")) return list_pattern(reader, start);
  if (!reader.accept("(")) reader.expected("a pattern");
  Pattern inner = parse_components(reader, start);
  reader.expect(")", "to close the pattern");
  return inner;
}

Pattern parse_components(Reader& reader, Location opening) {
  std::vector<Pattern> components = separated_patterns(reader);
  if (components.size() == 1) return std::move(components.front());
  const syntax::Constructor tuple{reader.tuple_of(components.size(), opening), 0};
  return built_in(tuple, std::move(components), opening);
}

}  // namespace ctc::frontend
