#include "translate/encode/encode.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "translate/encode/codes.hpp"
#include "translate/encode/numbers.hpp"
#include "translate/encode/tables.hpp"
#include "translate/encode/type_groups.hpp"
#include "translate/raise/raise.hpp"
#include "translate/simplify/as_terms.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {
namespace {

using namespace core;

Program without_data(Program terms) {
  if (has_data_from(terms, 1))
    terms = simplify(with_data_as_tables(terms, {.origin = Origin::User}), Audience::Reader);
  return simplify(with_data_as_numbers(terms), Audience::Reader);
}

std::string equation_of(DataId id, std::uint32_t constructor, const Numbering& numbering,
                        std::size_t turn) {
  const auto& [name, fields] = declaration_of(id).constructors[constructor];
  std::vector<std::string> parts;
  while (parts.size() < fields.size()) parts.push_back(fmt::format("x{}", parts.size() + 1));
  std::string value = fmt::format("{} {}", name, fmt::join(parts, " "));
  if (id == DataId::List) value = "x1 :: x2";
  if (is_tuple(id)) value = fmt::format("({})", fmt::join(parts, ", "));
  std::string code = parts.back();
  for (std::size_t index = parts.size() - 1; index-- > 0;) {
    code = index + 2 == parts.size() ? fmt::format("pair {} {}", parts[index], code)
                                     : fmt::format("pair {} ({})", parts[index], code);
  }
  if (numbering.filled.size() > 1) code += fmt::format(" * {}", numbering.filled.size());
  if (numbering.start > 0) code += fmt::format(" + {}", numbering.start + turn);
  return fmt::format("--   {} is {}\n", value, code);
}

class Legend {
 public:
  void describe(Type type) {
    if (type.is_pure() || !types_.insert(type).second) return;
    if (type.is_function()) {
      describe(type.domain());
      describe(type.codomain());
    } else if (type.level() > 0) {
      text_ += fmt::format("--   {} is a table of the type {}\n", to_string(type),
                           to_string(encoded_type(type)));
    } else {
      for (const TypeGroup& group : groups_under(type, 0)) {
        for (const Type member : group.members) describe(member.declaration());
      }
    }
  }

  std::string text() && { return std::move(text_); }

 private:
  void describe(DataId id) {
    if (!declarations_.insert(id).second) return;
    const Numbering numbering(id);
    for (std::size_t code = 0; code < numbering.bare.size(); ++code) {
      text_ += fmt::format("--   {} is {}\n",
                           declaration_of(id).constructors[numbering.bare[code]].name, code);
    }
    for (std::size_t turn = 0; turn < numbering.filled.size(); ++turn)
      text_ += equation_of(id, numbering.filled[turn], numbering, turn);
  }

  std::set<Type> types_;
  std::set<DataId> declarations_;
  std::string text_;
};

}  // namespace

bool has_data(const Program& program) { return has_data_from(program, 0); }

Type encoded_type(Type type) { return type_with_numbers(type_with_tables(type, 0)); }

Translation encode(const Program& program, System system, unsigned level, std::uint64_t budget) {
  Program terms = as_terms(program, Audience::Reader);
  if (!has_data(terms)) return {std::move(terms), level};
  if (system == System::T) return {without_data(std::move(terms)), std::max(level, 1U)};
  // The notes of lowering would be about selectors, which are a few operations each.
  return {lower(without_data(raise(program, budget)), level, budget).program, level};
}

std::string legend_of(const Definition& entry) {
  if (entry.type.is_pure()) return "";
  Legend legend;
  legend.describe(entry.type);
  return fmt::format("-- This encodes {} : {}, where\n{}\n", entry.name, to_string(entry.type),
                     std::move(legend).text());
}

}  // namespace ctc::translate
