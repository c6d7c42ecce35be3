#include "translate/encode/skeletons.hpp"

#include <algorithm>
#include <iterator>

#include "base/store.hpp"

namespace ctc::translate {
namespace {

using namespace core;

bool is_built_in(Type type) { return type.is_list() || type.is_tuple(); }

}  // namespace

Type Skeletons::of(Type type) {
  if (type.level() <= level_) return type;
  if (type.is_function()) return {};
  if (const auto known = known_.find(type); known != known_.end()) return known->second;
  if (is_built_in(type)) {
    std::vector<Type> arguments;
    for (const Type argument : type.arguments()) arguments.push_back(of(argument));
    return known_[type] = Type::data(type.declaration(), std::move(arguments));
  }
  for (const TypeGroup& group : groups_under(type, level_ + 1)) declare_for(group);
  return known_.at(type);
}

void Skeletons::declare_for(const TypeGroup& group) {
  std::vector<Type> members;
  std::ranges::remove_copy_if(group.members, std::back_inserter(members), is_built_in);
  if (members.empty() || known_.contains(members.front())) return;
  std::vector<DataDeclaration> declarations;
  for (const Type member : members) {
    declarations.push_back({declaration_of(member.declaration()).name + "Skeleton"});
    for (const auto& [name, fields] : member.constructors()) {
      auto& constructors = declarations.back().constructors;
      constructors.push_back({name});
      for (const Type field : fields)
        constructors.back().fields.push_back(field_for(field, members));
    }
  }
  const std::vector<DataId> ids = declare(declarations);
  for (std::size_t index = 0; index < ids.size(); ++index)
    known_[members[index]] = Type::data(ids[index], {});
}

FieldType Skeletons::field_for(Type type, const std::vector<Type>& members) {
  if (const auto member = std::ranges::find(members, type); member != members.end())
    return {FieldType::Kind::Member, static_cast<std::uint32_t>(member - members.begin())};
  if (type.level() <= level_ || !is_built_in(type)) return as_field(of(type));
  FieldType field{FieldType::Kind::Declared, index_of(type.declaration())};
  for (const Type argument : type.arguments())
    field.arguments.push_back(field_for(argument, members));
  return field;
}

FieldType as_field(Type type) {
  if (type.is_number()) return {};
  if (type.is_function())
    return {FieldType::Kind::Arrow, 0, {as_field(type.domain()), as_field(type.codomain())}};
  FieldType field{FieldType::Kind::Declared, index_of(type.declaration())};
  for (const Type argument : type.arguments()) field.arguments.push_back(as_field(argument));
  return field;
}

}  // namespace ctc::translate
