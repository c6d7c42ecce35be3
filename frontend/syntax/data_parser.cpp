#include "frontend/syntax/data_parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/unicode.hpp"

namespace ctc::frontend {
namespace {

std::string capitalised_name(Reader& reader, std::string_view what) {
  const Location start = reader.location();
  if (reader.at("succ")) {
    refuse(start, fmt::format("`{}` is the successor on N, so it cannot name {}",
                              reader.current().written, what));
  }
  std::string name = reader.name(fmt::format("a name for {}", what));
  if (!is_capitalised(name))
    refuse(start, fmt::format("the name of {} starts with a capital, unlike `{}`", what, name));
  return name;
}

void parse_parameters(Reader& reader, std::vector<std::string>& parameters) {
  while (reader.at(Token::Kind::Name)) {
    const Location start = reader.location();
    std::string name = reader.name("a parameter");
    if (!text::is_lower_case(text::first_character(name).code) || names_naturals(name))
      refuse(start, fmt::format("a type's parameter is a lower-case variable, unlike `{}`", name));
    if (std::ranges::count(parameters, name) > 0)
      refuse(start, fmt::format("the parameter `{}` is named twice", name));
    parameters.push_back(std::move(name));
  }
}

}  // namespace

syntax::Data parse_data(Reader& reader) {
  reader.advance();
  syntax::Data data{.location = reader.location()};
  data.name = capitalised_name(reader, "a type");
  if (data.name == "N") refuse(data.location, "`N` is the type of numbers, and cannot be declared");
  parse_parameters(reader, data.parameters);
  reader.expect("=", "and the constructors of the type");
  reader.accept("|");
  do {
    syntax::Data::Constructor constructor{.location = reader.location()};
    constructor.name = capitalised_name(reader, "a constructor");
    while (reader.at_type_atom() && !reader.at_item()) {
      const Location start = reader.location();
      const std::string word(reader.current().written);
      if ((word == "of" || word == "deriving") && std::ranges::count(data.parameters, word) == 0)
        refuse(start, fmt::format("there is no `{}` here: the fields follow their constructor, and "
                                  "nothing follows them",
                                  word));
      constructor.fields.push_back({reader.type_atom(), start});
    }
    data.constructors.push_back(std::move(constructor));
  } while (reader.accept("|"));
  if (reader.at("[")) refuse(reader.location(), "the type of lists is written `(List a)`");
  if (reader.at("->") || reader.at("*"))
    refuse(reader.location(), "a field whose type is not one word needs parentheses");
  data.named_types = reader.take_named_types();
  reader.take_type_variables();
  return data;
}

}  // namespace ctc::frontend
