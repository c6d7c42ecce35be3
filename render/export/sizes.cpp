#include "render/export/sizes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/components.hpp"
#include "render/export/data_text.hpp"

namespace ctc::render {
namespace {

using namespace core;

/// Whether the size of a field of this type calls on that of `id`.
bool is_sized_by(const FieldType& type, DataId id) {
  return type.kind == FieldType::Kind::Declared &&
         (DataId{type.index} == id ||
          std::ranges::any_of(type.arguments,
                              [&](const FieldType& part) { return is_sized_by(part, id); }));
}

bool recurs(DataId id) {
  return std::ranges::any_of(declaration_of(id).constructors, [&](const auto& constructor) {
    return std::ranges::any_of(constructor.fields,
                               [&](const FieldType& field) { return is_sized_by(field, id); });
  });
}

}  // namespace

std::string Sizes::function_for(Type type) {
  if (vocabulary_.dialect().language != Language::Coq) {
    want(type);
    return instance_names_[instance_numbers_.at(type)];
  }
  const FieldType spelling = vocabulary_.spelling(type);
  want(spelling);
  return applied(spelling, {});
}

std::string Sizes::new_definitions() {
  std::string words;
  for (const auto& [id, name] : generic_) {
    if (!written_.insert(id).second) continue;
    const std::vector<DataId>& group = group_of(id);
    if (id == group.front()) words += "\n";
    words += generic_definition(id) + (id == group.back() ? ".\n" : "\n");
  }
  return words + instance_definitions();
}

std::string Sizes::claim(DataId id) {
  return vocabulary_.names().claim(vocabulary_.support_name("size", id));
}

void Sizes::want(const FieldType& type) {
  if (type.kind != FieldType::Kind::Declared) return;
  for (const FieldType& argument : type.arguments) want(argument);
  if (generic_.contains(DataId{type.index})) return;
  const std::vector<DataId>& group = group_of(DataId{type.index});
  for (const DataId id : group) generic_[id] = claim(id);
  for (const DataId id : group) {
    for (const auto& constructor : declaration_of(id).constructors) {
      for (const FieldType& field : constructor.fields) want(field);
    }
  }
}

std::string Sizes::applied(const FieldType& type, const Known& known) const {
  if (type.kind == FieldType::Kind::Number) return "(fun n => n)";
  if (type.kind == FieldType::Kind::Arrow) return "(fun _ => 0)";
  if (known.contains(type)) return known.at(type);
  std::string words = generic_.at(DataId{type.index});
  for (const FieldType& argument : type.arguments) {
    const std::string function = applied(argument, known);
    const bool is_atom = function.starts_with('(') || function.find(' ') == std::string::npos;
    words += is_atom ? " " + function : " (" + function + ")";
  }
  return words;
}

std::string Sizes::generic_definition(DataId id) const {
  Generic generic(vocabulary_, id);
  Known known;
  std::string heading = generic_.at(id) + generic.binder("{}");
  for (const FieldType& parameter : generic.self().arguments) {
    const std::string& name = generic.parameters()[parameter.index];
    known[parameter] = generic.claim("size_" + name);
    heading += fmt::format(" ({} : {} -> nat)", known[parameter], name);
  }
  const std::string value = generic.claim("x");
  const std::string own = generic.claim("size");
  std::string binder =
      fmt::format("({} : {})", value, generic.type_text(generic.self(), Tightness::Arrow));

  // Nothing nests through a mutual type, so its parameters may be inside the `fix`.
  const bool is_mutual = group_of(id).size() > 1;
  if (is_mutual) binder += " {struct " + value + "}";  // Or Coq tries every combination.
  const bool has_inner_fix = !is_mutual && !known.empty() && recurs(id);
  std::string words;
  if (has_inner_fix) {
    words = fmt::format("Definition {} :=\n  fix {} {} : nat :=", heading, own, binder);
  } else {
    const char* keyword = is_mutual || recurs(id) ? "Fixpoint" : "Definition";
    words = fmt::format("{} {} {} : nat :=", id == group_of(id).front() ? keyword : "with", heading,
                        binder);
  }
  if (has_inner_fix) known.emplace(generic.self(), own);
  words += fmt::format("\n  match {} with", value);
  const auto& constructors = declaration_of(id).constructors;
  for (std::size_t index = 0; index < constructors.size(); ++index) {
    const std::vector<FieldType>& types = constructors[index].fields;
    const auto fields = generic.fields(types.size());
    words += fmt::format("\n  | {} => 1", vocabulary_.pattern(id, index, fields, false));
    for (std::size_t field = 0; field < types.size(); ++field) {
      if (types[field].kind == FieldType::Kind::Arrow) continue;
      words += " + ";
      if (types[field].kind != FieldType::Kind::Number) words += applied(types[field], known) + " ";
      words += fields[field];
    }
  }
  return words + "\n  end";
}

void Sizes::want(Type type) {
  const auto note = [&](Type held) {
    if (!held.is_data() || !instance_numbers_.try_emplace(held, instances_.size()).second) return;
    budget_.spend(held.size());
    instances_.push_back(held);
    instance_names_.push_back(claim(held.declaration()));
  };
  std::size_t next = instances_.size();
  for (note(type); next < instances_.size(); ++next) {
    for (const Constructor& constructor : instances_[next].constructors())
      std::ranges::for_each(constructor.fields, note);
  }
}

std::string Sizes::instance_definition(Type type) const {
  const Dialect& dialect = vocabulary_.dialect();
  const auto name_for = [&](Type held) { return instance_names_[instance_numbers_.at(held)]; };
  Generic generic(vocabulary_, type.declaration());
  std::string words =
      fmt::format("{} {} {}", name_for(type), dialect.language == Language::Haskell ? "::" : ":",
                  vocabulary_.type_text(Type::arrow(type, Type())));
  for (std::size_t index = 0; index < type.constructors().size(); ++index) {
    const std::vector<Type>& types = type.constructors()[index].fields;
    const auto fields = generic.fields(types.size());
    words += fmt::format("\n{} {} = 1", name_for(type),
                         vocabulary_.pattern(type.declaration(), index, fields, true));
    for (std::size_t field = 0; field < types.size(); ++field) {
      if (types[field].is_number()) words += " + " + fields[field];
      if (types[field].is_data())
        words += fmt::format(" + {} {}", name_for(types[field]), fields[field]);
    }
  }
  return words;
}

std::string Sizes::instance_definitions() const {
  Successors calls;
  for (const Type type : instances_) {
    auto& callees = calls.emplace_back();
    for (const Constructor& constructor : type.constructors()) {
      for (const Type field : constructor.fields) {
        if (field.is_data()) callees.push_back(instance_numbers_.at(field));
      }
    }
  }
  std::string words;
  for (const Component& component : find_components(calls).in_order) {
    std::vector<std::string> members;
    for (const std::uint32_t node : component.nodes)
      members.push_back(instance_definition(instances_[node]));
    words += vocabulary_.dialect().language == Language::Agda
                 ? "\n" + as_mutual(members) + "\n"
                 : fmt::format("\n{}\n", fmt::join(members, "\n\n"));
  }
  return words;
}

}  // namespace ctc::render
