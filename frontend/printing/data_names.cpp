#include "frontend/printing/data_names.hpp"

#include <algorithm>
#include <iterator>

#include "base/text/layout.hpp"
#include "base/text/unique_names.hpp"
#include "core/used_data.hpp"

namespace ctc::frontend {

using core::DataId;
using core::FieldType;
using core::Tightness;
using core::Type;

DataNames::DataNames(std::span<const Type> types, Type entry) {
  // The entry's values are to print as they did, and then its arguments to read so.
  std::vector<DataId> in_turn;
  for (const std::vector<Type>& some :
       {std::vector{entry.result()}, std::vector{entry}, std::vector(types.begin(), types.end())})
    std::ranges::copy(declarations_in(some), std::back_inserter(in_turn));
  text::UniqueNames of_types;
  text::UniqueNames of_constructors;
  // The built-in one has no other name.
  if (std::ranges::count(in_turn, DataId::List) > 0) of_types.reserve("List");
  for (const DataId id : in_turn) {
    if (id == DataId::List || is_tuple(id) || declared_.contains(id)) continue;
    Names& names = declared_[id];
    names.type = of_types.claim(declaration_of(id).name);
    for (const auto& constructor : declaration_of(id).constructors) {
      names.constructors.push_back(of_constructors.claim(constructor.name));
      constructors_.insert(names.constructors.back());
    }
  }
}

template <class Part>
void DataNames::write_data(DataId id, Tightness wanted, std::string& text, const Part& part) const {
  const auto names = declared_.find(id);
  if (names == declared_.end()) return write_compound(id, wanted, text, part);
  const std::size_t count = declaration_of(id).parameters.size();
  const bool is_enclosed = wanted == Tightness::Atom && count > 0;
  text += (is_enclosed ? "(" : "") + names->second.type;
  for (std::size_t index = 0; index < count; ++index) {
    text += " ";
    part(index, Tightness::Atom);
  }
  if (is_enclosed) text += ")";
}

void DataNames::write(Type type, Tightness wanted, std::string& text) const {
  if (type.is_number()) {
    text += "N";
  } else if (type.is_function()) {
    write_compound(std::nullopt, wanted, text, [&](std::size_t index, Tightness inner) {
      write(index == 0 ? type.domain() : type.codomain(), inner, text);
    });
  } else {
    write_data(type.declaration(), wanted, text, [&](std::size_t index, Tightness inner) {
      write(type.arguments()[index], inner, text);
    });
  }
}

void DataNames::write(const FieldType& type, const core::DataDeclaration& owner, Tightness wanted,
                      std::string& text) const {
  const auto part = [&](std::size_t index, Tightness inner) {
    write(type.arguments[index], owner, inner, text);
  };
  if (type.kind == FieldType::Kind::Arrow) return write_compound(std::nullopt, wanted, text, part);
  if (type.kind == FieldType::Kind::Declared)
    return write_data(DataId{type.index}, wanted, text, part);
  text += type.kind == FieldType::Kind::Number ? "N" : owner.parameters[type.index];
}

std::string DataNames::declarations() const {
  std::string lines;
  for (const auto& [id, names] : declared_) {
    const core::DataDeclaration& declaration = declaration_of(id);
    text::Layout out;
    const auto alternatives = [&] {
      for (std::size_t index = 0; index < names.constructors.size(); ++index) {
        std::string text = (index == 0 ? "= " : "| ") + names.constructors[index];
        for (const FieldType& field : declaration.constructors[index].fields)
          write(field, declaration, Tightness::Atom, text += " ");
        out.space_or_break();
        out.text(text);
      }
    };
    out.group([&] {
      out.text("data " + names.type);
      for (const std::string& parameter : declaration.parameters) out.text(" " + parameter);
      out.indented(alternatives);
    });
    lines += out.render() + "\n";
  }
  return lines;
}

std::string DataNames::text_of(Type type) const {
  std::string text;
  write(type, Tightness::Arrow, text);
  return text;
}

std::string DataNames::text_of(const core::Sequent& sequent) const {
  std::string text;
  for (const Type type : sequent.context) text += (text.empty() ? "" : ", ") + text_of(type);
  return text + (text.empty() ? "=> " : " => ") + text_of(sequent.result);
}

const std::string& DataNames::constructor(Type type, std::uint32_t index) const {
  const auto names = declared_.find(type.declaration());
  return names != declared_.end() ? names->second.constructors[index]
                                  : type.constructors()[index].name;
}

}  // namespace ctc::frontend
