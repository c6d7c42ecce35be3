#include "render/export/copies.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/components.hpp"
#include "base/store.hpp"

namespace ctc::render {
namespace {

using namespace core;

/// Coq's test of strict positivity.
class Positivity {
 public:
  using Subject = std::function<bool(const FieldType&)>;

  bool holds_in(DataId id, const Subject& is_subject) {
    return std::ranges::all_of(declaration_of(id).constructors, [&](const auto& constructor) {
      return std::ranges::all_of(
          constructor.fields, [&](const FieldType& field) { return holds_in(field, is_subject); });
    });
  }

 private:
  static bool occurs(const FieldType& type, const Subject& is_subject) {
    return is_subject(type) || std::ranges::any_of(type.arguments, [&](const FieldType& part) {
             return occurs(part, is_subject);
           });
  }

  bool holds_in(const FieldType& type, const Subject& is_subject) {
    if (is_subject(type)) return true;
    for (std::uint32_t index = 0; index < type.arguments.size(); ++index) {
      if (!occurs(type.arguments[index], is_subject)) continue;
      const bool is_open =
          type.kind == FieldType::Kind::Arrow ? index == 1 : admits(DataId{type.index}, index);
      if (!is_open || !holds_in(type.arguments[index], is_subject)) return false;
    }
    return true;
  }

  /// Whether a type may recur as this argument.
  bool admits(DataId id, std::uint32_t parameter) {
    const auto [known, is_new] = admitting_.try_emplace({id, parameter}, group_of(id).size() == 1);
    if (is_new && known->second) {
      known->second = holds_in(id, [&](const FieldType& type) {
        return type.kind == FieldType::Kind::Parameter && type.index == parameter;
      });
    }
    return known->second;
  }

  std::map<std::pair<DataId, std::uint32_t>, bool> admitting_;
};

bool is_declared(Type type) { return type.is_data() && !is_built_in(type.declaration()); }

/// What a type is written with once it has no parameters of the user's.
std::vector<Type> ingredients_of(Type type) {
  if (type.is_function()) return {type.domain(), type.codomain()};
  if (!is_declared(type)) return type.is_data() ? type.arguments() : std::vector<Type>();
  std::vector<Type> all;
  for (const Constructor& constructor : type.constructors())
    all.insert(all.end(), constructor.fields.begin(), constructor.fields.end());
  return all;
}

FieldType spelling_among(Type type, const Copies& copies, std::span<const Type> members) {
  if (type.is_number()) return {};
  if (const auto member = std::ranges::find(members, type); member != members.end())
    return {FieldType::Kind::Member, static_cast<std::uint32_t>(member - members.begin())};
  if (const auto copy = copies.find(type); copy != copies.end())
    return {FieldType::Kind::Declared, index_of(copy->second)};
  FieldType result{FieldType::Kind::Arrow};
  if (type.is_data()) result = {FieldType::Kind::Declared, index_of(type.declaration())};
  for (const Type part : type.is_data() ? type.arguments() : ingredients_of(type))
    result.arguments.push_back(spelling_among(part, copies, members));
  return result;
}

void copy_together(const std::vector<Type>& members, Copies& copies) {
  std::vector<DataDeclaration> group;
  for (const Type member : members) {
    group.push_back({declaration_of(member.declaration()).name});
    for (const auto& [name, fields] : member.constructors()) {
      group.back().constructors.push_back({name});
      for (const Type field : fields)
        group.back().constructors.back().fields.push_back(spelling_among(field, copies, members));
    }
  }
  const std::vector<DataId> ids = declare(group);
  for (std::size_t index = 0; index < ids.size(); ++index) copies[members[index]] = ids[index];
}

}  // namespace

bool is_built_in(DataId id) { return id == DataId::List || is_tuple(id); }

bool nest_simply(const std::set<DataId>& declarations) {
  Positivity positivity;
  return std::ranges::all_of(declarations, [&](DataId id) {
    return positivity.holds_in(id, [&](const FieldType& type) {
      return type.kind == FieldType::Kind::Declared &&
             group_of(DataId{type.index}).front() == group_of(id).front();
    });
  });
}

Copies copies_for(std::span<const Type> types, Budget& budget) {
  std::vector<Type> found;
  std::map<Type, std::uint32_t> numbers;
  const auto number_of = [&](Type type) {
    const auto [entry, is_new] = numbers.try_emplace(type, found.size());
    if (is_new) found.push_back(type);
    return entry->second;
  };
  for (const Type type : types) number_of(type);
  Successors graph;
  while (graph.size() < found.size()) {
    const Type type = found[graph.size()];
    graph.emplace_back();
    for (const Type part : ingredients_of(type)) {
      if (is_declared(type)) budget.spend(part.size());
      graph.back().push_back(number_of(part));
    }
  }
  Copies copies;
  for (const Component& component : find_components(graph).in_order) {
    std::vector<Type> members;
    for (const std::uint32_t node : component.nodes) {
      if (is_declared(found[node])) members.push_back(found[node]);
    }
    if (!members.empty()) copy_together(members, copies);
  }
  return copies;
}

FieldType spelling_of(Type type, const Copies& copies) { return spelling_among(type, copies, {}); }

}  // namespace ctc::render
