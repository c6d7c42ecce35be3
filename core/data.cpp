#include "core/data.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "base/store.hpp"

namespace ctc::core {
namespace {

using Group = std::span<const DataDeclaration>;
using FieldKind = FieldType::Kind;

/// How the fields of a type depend on its parameters. Its level is the greatest of `level` and of
/// each argument's level plus its depth.
struct Reach {
  struct Use {
    unsigned depth = 0;  ///< The most arrows that it is to the left of.
    bool is_under_arrow = false;

    bool operator==(const Use&) const = default;
  };

  unsigned level = 0;
  std::vector<std::optional<Use>> parameters;  ///< Nothing for one that no field has.

  bool operator==(const Reach&) const = default;
};

struct Declared {
  DataDeclaration declaration;
  std::vector<DataId> group;
  Reach reach;
};

Store<DataId, Declared>& declared() {
  static Store<DataId, Declared> table = [] {
    const FieldType element{FieldKind::Parameter, 0};
    const FieldType rest{FieldKind::Declared, index_of(DataId::List), {element}};
    Store<DataId, Declared> built_in;
    built_in.add(
        {{"List", {"a"}, {{"[]"}, {"::", {element, rest}}}}, {DataId::List}, {0, {Reach::Use{}}}});
    return built_in;
  }();
  return table;
}

void include(Reach& reach, const FieldType& type, Reach::Use at) {
  reach.level = std::max(reach.level, at.depth);
  if (type.kind == FieldKind::Parameter) {
    const Reach::Use known = reach.parameters[type.index].value_or(at);
    reach.parameters[type.index] = {std::max(known.depth, at.depth),
                                    known.is_under_arrow || at.is_under_arrow};
  } else if (type.kind == FieldKind::Arrow) {
    include(reach, type.arguments[0], {at.depth + 1, true});
    include(reach, type.arguments[1], {at.depth, true});
  } else if (type.kind == FieldKind::Declared) {
    const Reach inner = declared()[DataId{type.index}].reach;
    reach.level = std::max(reach.level, at.depth + inner.level);
    for (std::size_t index = 0; index < type.arguments.size(); ++index) {
      if (const auto& use = inner.parameters[index]) {
        include(reach, type.arguments[index],
                {at.depth + use->depth, at.is_under_arrow || use->is_under_arrow});
      }
    }
  }
}

/// No member is under an arrow or at other parameters, so this settles.
void settle_reach(const std::vector<DataId>& group) {
  for (bool changed = true; changed;) {
    changed = false;
    for (const DataId id : group) {
      Reach reach = declared()[id].reach;
      for (const auto& constructor : declaration_of(id).constructors) {
        for (const FieldType& field : constructor.fields) include(reach, field, {});
      }
      changed = std::exchange(declared()[id].reach, reach) != reach || changed;
    }
  }
}

std::optional<DataFlaw::Kind> flaw_in(const FieldType& type, std::size_t parameters,
                                      bool is_under_arrow) {
  if (type.kind == FieldKind::Member) {
    if (is_under_arrow) return DataFlaw::Kind::UnderArrow;
    std::vector<FieldType> own;
    for (std::uint32_t index = 0; index < parameters; ++index)
      own.push_back({FieldKind::Parameter, index});
    if (type.arguments != own) return DataFlaw::Kind::OtherParameters;
  }
  for (std::size_t index = 0; index < type.arguments.size(); ++index) {
    bool inside = is_under_arrow || type.kind == FieldKind::Arrow;
    if (type.kind == FieldKind::Declared) {
      const auto& use = declared()[DataId{type.index}].reach.parameters[index];
      inside = inside || (use && use->is_under_arrow);
    }
    if (const auto flaw = flaw_in(type.arguments[index], parameters, inside)) return flaw;
  }
  return std::nullopt;
}

/// Finds the members of a group that have values, as a least fixed point.
class Inhabitation {
 public:
  using Marks = std::vector<bool>;

  Marks of(Group group, const Marks& parameters, std::optional<DataId> first = std::nullopt) {
    Assumed assumed{parameters, Marks(group.size()), first};
    const auto is_possible = [&](const DataDeclaration::Constructor& constructor) {
      return std::ranges::all_of(constructor.fields,
                                 [&](const FieldType& field) { return has_value(field, assumed); });
    };
    for (bool changed = true; changed;) {
      changed = false;
      for (std::size_t index = 0; index < group.size(); ++index) {
        if (assumed.members[index] || std::ranges::none_of(group[index].constructors, is_possible))
          continue;
        assumed.members[index] = changed = true;
      }
    }
    return assumed.members;
  }

 private:
  struct Assumed {
    const Marks& parameters;
    Marks members;
    std::optional<DataId> first;  ///< Of the group, if that is declared already.
  };

  bool has_value(const FieldType& type, const Assumed& assumed) {
    if (type.kind == FieldKind::Parameter) return assumed.parameters[type.index];
    if (type.kind == FieldKind::Member) return assumed.members[type.index];
    if (type.kind != FieldKind::Declared) return true;
    const std::vector<DataId>& ids = group_of(DataId{type.index});
    const std::size_t member = type.index - index_of(ids.front());
    if (ids.front() == assumed.first) return assumed.members[member];
    Marks arguments;
    for (const FieldType& argument : type.arguments)
      arguments.push_back(has_value(argument, assumed));
    if (std::ranges::count(arguments, false) == 0) return true;
    const auto [known, is_new] = known_.try_emplace({ids.front(), arguments});
    if (is_new) {
      std::vector<DataDeclaration> group;
      for (const DataId id : ids) group.push_back(declaration_of(id));
      known->second = of(group, arguments, ids.front());
    }
    return known->second[member];
  }

  std::map<std::pair<DataId, Marks>, Marks> known_;
};

void number_members(FieldType& type, std::uint32_t first) {
  if (type.kind == FieldKind::Member) {
    type.kind = FieldKind::Declared;
    type.index += first;
  }
  for (FieldType& argument : type.arguments) number_members(argument, first);
}

}  // namespace

std::strong_ordering FieldType::operator<=>(const FieldType& other) const {
  if (const auto order = std::pair{kind, index} <=> std::pair{other.kind, other.index}; order != 0)
    return order;
  return std::lexicographical_compare_three_way(arguments.begin(), arguments.end(),
                                                other.arguments.begin(), other.arguments.end());
}

std::optional<DataFlaw> flaw_of(Group group) {
  for (std::size_t member = 0; member < group.size(); ++member) {
    const auto& [name, parameters, constructors] = group[member];
    for (std::size_t constructor = 0; constructor < constructors.size(); ++constructor) {
      const std::vector<FieldType>& fields = constructors[constructor].fields;
      for (std::size_t field = 0; field < fields.size(); ++field) {
        if (const auto kind = flaw_in(fields[field], parameters.size(), false))
          return DataFlaw{*kind, member, constructor, field};
      }
    }
  }
  const auto marks = Inhabitation().of(group, std::vector(group.front().parameters.size(), true));
  const auto empty = static_cast<std::size_t>(std::ranges::find(marks, false) - marks.begin());
  return empty < marks.size() ? std::optional(DataFlaw{DataFlaw::Kind::NoValues, empty})
                              : std::nullopt;
}

std::vector<DataId> declare(const std::vector<DataDeclaration>& group) {
  static std::map<std::vector<DataDeclaration>, std::vector<DataId>> interned;
  if (const auto known = interned.find(group); known != interned.end()) return known->second;
  if (flaw_of(group)) throw std::logic_error("a flawed data type was declared");
  const auto first = static_cast<std::uint32_t>(declared().size());
  std::vector<DataId> ids;
  for (std::uint32_t member = 0; member < group.size(); ++member)
    ids.push_back(DataId{first + member});
  for (DataDeclaration member : group) {
    for (auto& constructor : member.constructors) {
      for (FieldType& field : constructor.fields) number_members(field, first);
    }
    Reach reach;
    reach.parameters.resize(member.parameters.size());
    declared().add({std::move(member), ids, std::move(reach)});
  }
  settle_reach(ids);
  return interned[group] = ids;
}

DataId tuple_of(std::size_t width) {
  DataDeclaration tuple{"", {}, {{""}}};
  for (std::uint32_t index = 0; index < width; ++index) {
    tuple.parameters.push_back("a" + std::to_string(index + 1));
    tuple.constructors.front().fields.push_back({FieldKind::Parameter, index});
  }
  return declare({tuple}).front();
}

bool is_tuple(DataId id) { return declaration_of(id).name.empty(); }
const DataDeclaration& declaration_of(DataId id) { return declared()[id].declaration; }
const std::vector<DataId>& group_of(DataId id) { return declared()[id].group; }

unsigned level_of(DataId id, std::span<const unsigned> arguments) {
  const Reach& reach = declared()[id].reach;
  unsigned level = reach.level;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (const auto& use = reach.parameters[index])
      level = std::max(level, arguments[index] + use->depth);
  }
  return level;
}

}  // namespace ctc::core
