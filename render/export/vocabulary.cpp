#include "render/export/vocabulary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <ranges>
#include <utility>

#include "base/text/unicode.hpp"
#include "core/traversal.hpp"

namespace ctc::render {
namespace {

using namespace core;

std::vector<Type> impure_types_in(const Program& program, std::span<const DefinitionId> order) {
  std::set<Type> types;
  for (const DefinitionId id : order) {
    types.insert(program.definitions[id].type);
    for (const TermId term : subterms_of(program, program.definitions[id].body))
      types.insert(program.type_of(term));
  }
  std::erase_if(types, [](Type type) { return type.is_pure(); });
  return {types.begin(), types.end()};
}

std::string enclosed_if(bool condition, const std::string& words) {
  return condition ? "(" + words + ")" : words;
}

}  // namespace

Vocabulary::Vocabulary(const Program& program, const Dialect& dialect, std::string_view stem,
                       Budget& budget)
    : dialect_(dialect),
      stem_(stem),
      entry_(program.entry),
      names_([&dialect](std::string_view name) { return text::is_among(name, dialect.reserved); },
             std::string(dialect.separator)),
      globals_(program.definitions.size()) {
  const std::vector<DefinitionId> order = reachable_definitions(program);
  types_ = impure_types_in(program, order);
  declarations_ = declarations_in(types_);
  if (dialect.language == Language::Coq && !nest_simply(declarations_)) {
    copies_ = copies_for(types_, budget);
    declarations_ = declarations_in(types_);
  }
  for (const auto& [name, definition] : dialect.support) names_.reserve(support_name(name));
  types_apart_.reserve(std::string(dialect.naturals));
  if (!declarations_.empty()) {
    for (const auto& [name, definition] : dialect.data.support) names_.reserve(support_name(name));
  }
  if (declarations_.contains(DataId::List)) {
    names_.reserve(std::string(dialect.data.list));
    names_.reserve(std::string(dialect.data.nil));
  }
  if (std::ranges::any_of(declarations_, is_tuple)) names_.reserve(std::string(dialect.data.pair));
  for (const DefinitionId id : std::views::reverse(order)) {
    globals_[id] = names_.claim(dialect.identifier(program.definitions[id].name,
                                                   id == entry_ ? Role::Entry : Role::Definition));
  }
  const std::set<DataId> of_entry = declarations_in({&program.definitions[entry_].type, 1});
  std::vector<DataId> by_priority(declarations_.begin(), declarations_.end());
  std::erase_if(by_priority, is_built_in);
  std::ranges::sort(by_priority, std::greater<>(),
                    [&](DataId id) { return std::pair{of_entry.contains(id), id}; });
  name_data(by_priority);
}

bool Vocabulary::admit(std::span<const Type> types, Budget& budget) {
  types_.insert(types_.end(), types.begin(), types.end());
  if (has_copies() || !nest_simply(declarations_in(types_))) copies_ = copies_for(types_, budget);
  const std::set<DataId> all = declarations_in(types_);
  if (!std::ranges::includes(all, declarations_)) return false;
  if (all.contains(DataId::List) && !declarations_.contains(DataId::List)) {
    for (const std::string_view word : {dialect_.data.list, dialect_.data.nil}) {
      if (names_.claim(std::string(word)) != word) return false;
    }
  }
  std::vector<DataId> added;
  std::ranges::copy_if(all, std::back_inserter(added),
                       [&](DataId id) { return !is_built_in(id) && !declarations_.contains(id); });
  declarations_ = all;
  name_data(added);
  return true;
}

std::set<DataId> Vocabulary::declarations_in(std::span<const Type> types) const {
  std::set<DataId> all;
  std::vector<DataId> met;
  const auto visit = [&](const auto& self, const FieldType& type) -> void {
    if (type.kind == FieldType::Kind::Declared && all.insert(DataId{type.index}).second)
      met.push_back(DataId{type.index});
    for (const FieldType& part : type.arguments) self(self, part);
  };
  std::size_t next = 0;
  for (const Type type : types) {
    for (visit(visit, spelling(type)); next < met.size(); ++next) {
      for (const auto& constructor : declaration_of(met[next]).constructors) {
        for (const FieldType& field : constructor.fields) visit(visit, field);
      }
    }
  }
  return all;
}

void Vocabulary::name_data(std::span<const DataId> ids) {
  const bool are_apart = dialect_.language == Language::Haskell;
  for (const DataId id : ids) {
    for (const auto& constructor : declaration_of(id).constructors) {
      data_[id].constructors.push_back(
          (are_apart ? constructors_apart_ : names_)
              .claim(dialect_.identifier(constructor.name, Role::Data)));
    }
  }
  for (const DataId id : ids) {
    const std::string wanted = dialect_.identifier(declaration_of(id).name, Role::Data);
    data_[id].type = are_apart ? types_apart_.claim(wanted) : claim_for_type(wanted);
  }
}

std::string Vocabulary::claim_for_type(const std::string& wanted) {
  const bool is_taken = names_.is_taken(wanted) || text::is_among(wanted, dialect_.reserved);
  const std::string stem = is_taken ? fmt::format("{}{}type", wanted, dialect_.separator) : wanted;
  const auto& suffixes = dialect_.data.generated_suffixes;
  for (;;) {
    std::string name = names_.claim(stem);
    if (std::ranges::any_of(suffixes,
                            [&](const char* suffix) { return names_.is_taken(name + suffix); }))
      continue;
    for (const char* suffix : suffixes) names_.reserve(name + suffix);
    return name;
  }
}

text::UniqueNames Vocabulary::inner_scope() const {
  return text::UniqueNames(
      [this](std::string_view name) {
        return text::is_among(name, dialect_.reserved) || names_.is_taken(std::string(name));
      },
      std::string(dialect_.separator));
}

DataId Vocabulary::declaration_for(Type type) const {
  const auto copy = copies_.find(type);
  return copy != copies_.end() ? copy->second : type.declaration();
}

std::string Vocabulary::support_name(std::string_view name) const {
  return fmt::format("t{}{}", dialect_.separator, name);
}

std::string Vocabulary::support_name(std::string_view what, DataId id) const {
  const std::string stem = support_name(what) + std::string(dialect_.separator);
  if (is_tuple(id)) return fmt::format("{}tuple{}", stem, declaration_of(id).parameters.size());
  return stem + (id == DataId::List ? "list" : name(id));
}

std::string Vocabulary::mention(const std::string& name) const {
  const std::string& entry = globals_[entry_];
  return enclosed_if(dialect_.has_mixfix && entry.ends_with("_" + name) &&
                         names_.is_taken(entry.substr(0, entry.find('_'))),
                     name);
}

std::string Vocabulary::type_text(Type type, Tightness wanted) const {
  return type_text(spelling(type), {}, wanted);
}

std::string Vocabulary::type_text(const FieldType& type, std::span<const std::string> parameters,
                                  Tightness wanted) const {
  if (type.kind == FieldType::Kind::Number) return std::string(dialect_.naturals);
  if (type.kind == FieldType::Kind::Parameter) return parameters[type.index];
  if (type.kind == FieldType::Kind::Arrow) {
    return enclosed_if(
        wanted > Tightness::Arrow,
        fmt::format("{} {} {}", type_text(type.arguments[0], parameters, Tightness::Product),
                    dialect_.arrow, type_text(type.arguments[1], parameters, Tightness::Arrow)));
  }
  const DataId id{type.index};
  const bool is_bracketed = dialect_.language == Language::Haskell && is_built_in(id);
  Tightness inner = is_tuple(id) ? Tightness::Applied : Tightness::Atom;
  if (is_bracketed) inner = Tightness::Arrow;
  std::vector<std::string> parts;
  for (const FieldType& part : type.arguments) parts.push_back(type_text(part, parameters, inner));
  if (is_bracketed) return is_tuple(id) ? tuple_text(parts) : "[" + parts.front() + "]";
  if (is_tuple(id)) {
    return enclosed_if(wanted > Tightness::Product,
                       fmt::format("{}", fmt::join(parts, dialect_.data.times)));
  }
  parts.insert(parts.begin(),
               mention(id == DataId::List ? std::string(dialect_.data.list) : name(id)));
  return enclosed_if(wanted > Tightness::Applied && parts.size() > 1,
                     fmt::format("{}", fmt::join(parts, " ")));
}

bool Vocabulary::nests_at(std::size_t index, std::size_t width) const {
  return index > 0 && index % (dialect_.data.widest_tuple - 1) == 0 && index + 1 < width;
}

std::string Vocabulary::tuple_text(std::span<const std::string> components) const {
  std::string words = "(";
  std::string closing = ")";
  for (std::size_t index = 0; index < components.size(); ++index) {
    if (index > 0) words += fmt::format("{} ", dialect_.data.comma);
    if (nests_at(index, components.size())) {
      words += "(";
      closing += ")";
    }
    words += components[index];
  }
  return words + closing;
}

std::string Vocabulary::pattern(DataId id, std::size_t constructor,
                                std::span<const std::string> fields, bool as_atom) const {
  if (is_tuple(id)) return tuple_text(fields);
  if (fields.empty())
    return id == DataId::List ? std::string(dialect_.data.nil) : name(id, constructor);
  return enclosed_if(as_atom,
                     id == DataId::List
                         ? fmt::format("{} {} {}", fields[0], dialect_.data.cons, fields[1])
                         : fmt::format("{} {}", name(id, constructor), fmt::join(fields, " ")));
}

}  // namespace ctc::render
