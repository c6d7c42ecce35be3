#include "core/type.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <map>
#include <ranges>
#include <set>
#include <stdexcept>
#include <utility>

namespace ctc::core {
namespace {

constexpr std::uint32_t largest_size = std::numeric_limits<std::uint32_t>::max() / 2;

struct Node {
  Type::Kind kind = Type::Kind::Number;
  bool is_pure = true;
  Type domain{};
  Type codomain{};
  unsigned level = 0;
  std::uint32_t arity = 0;
  std::uint32_t size = 1;
  std::uint32_t instance = 0;  ///< For data.
};

struct Instance {
  DataId declaration;
  std::vector<Type> arguments;
  std::vector<Constructor> constructors{};  ///< Worked out when first asked for: they may recur.
};

std::vector<Node>& nodes() {
  static std::vector<Node> table(1);
  return table;
}

std::deque<Instance>& instances() {
  static std::deque<Instance> table;
  return table;
}

const Node& node_of(std::uint32_t id, Type::Kind kind) {
  if (nodes()[id].kind != kind) throw std::logic_error("a type was taken for one of another kind");
  return nodes()[id];
}

Instance& instance_of(std::uint32_t id) {
  return instances()[node_of(id, Type::Kind::Data).instance];
}

Type instantiated(const FieldType& type, const std::vector<Type>& arguments) {
  if (type.kind == FieldType::Kind::Parameter) return arguments[type.index];
  std::vector<Type> parts;
  for (const FieldType& part : type.arguments) parts.push_back(instantiated(part, arguments));
  if (type.kind == FieldType::Kind::Arrow) return Type::arrow(parts[0], parts[1]);
  return type.kind == FieldType::Kind::Number ? Type()
                                              : Type::data(DataId{type.index}, std::move(parts));
}

void write_type(Type type, Tightness wanted, std::string& text) {
  if (type.is_number()) {
    text += "N";
    return;
  }
  const std::vector parts =
      type.is_data() ? type.arguments() : std::vector{type.domain(), type.codomain()};
  write_compound(
      type.is_data() ? std::optional(type.declaration()) : std::nullopt, wanted, text,
      [&](std::size_t index, Tightness inner) { write_type(parts[index], inner, text); });
}

}  // namespace

Type Type::arrow(Type domain, Type codomain) {
  static std::map<std::pair<Type, Type>, Type> interned;
  const auto [entry, is_new] =
      interned.try_emplace({domain, codomain}, Type(static_cast<std::uint32_t>(nodes().size())));
  if (is_new) {
    nodes().push_back({.kind = Kind::Function,
                       .is_pure = domain.is_pure() && codomain.is_pure(),
                       .domain = domain,
                       .codomain = codomain,
                       .level = std::max(domain.level() + 1, codomain.level()),
                       .arity = nodes()[codomain.id_].arity + 1,
                       .size = std::min(domain.size() + codomain.size(), largest_size)});
  }
  return entry->second;
}

Type Type::function(std::span<const Type> parameters, Type result) {
  for (const Type parameter : std::views::reverse(parameters)) result = arrow(parameter, result);
  return result;
}

Type Type::data(DataId declaration, std::vector<Type> arguments) {
  static std::map<std::pair<DataId, std::vector<Type>>, Type> interned;
  if (arguments.size() != declaration_of(declaration).parameters.size())
    throw std::logic_error("a data type has the wrong number of arguments");
  const auto [entry, is_new] = interned.try_emplace(
      {declaration, arguments}, Type(static_cast<std::uint32_t>(nodes().size())));
  if (!is_new) return entry->second;
  std::vector<unsigned> levels;
  std::uint32_t size = 1;
  for (const Type argument : arguments) {
    levels.push_back(argument.level());
    size = std::min(size + argument.size(), largest_size);
  }
  nodes().push_back({.kind = Kind::Data,
                     .is_pure = false,
                     .level = level_of(declaration, levels),
                     .size = size,
                     .instance = static_cast<std::uint32_t>(instances().size())});
  instances().push_back({declaration, std::move(arguments)});
  return entry->second;
}

Type Type::tuple(std::vector<Type> components) {
  const DataId declaration = tuple_of(components.size());
  return data(declaration, std::move(components));
}

Type::Kind Type::kind() const { return nodes()[id_].kind; }
Type Type::domain() const { return node_of(id_, Kind::Function).domain; }
Type Type::codomain() const { return node_of(id_, Kind::Function).codomain; }
DataId Type::declaration() const { return instance_of(id_).declaration; }
const std::vector<Type>& Type::arguments() const { return instance_of(id_).arguments; }
unsigned Type::level() const { return nodes()[id_].level; }
std::size_t Type::arity() const { return nodes()[id_].arity; }
bool Type::is_pure() const { return nodes()[id_].is_pure; }
std::uint32_t Type::size() const { return nodes()[id_].size; }

const std::vector<Constructor>& Type::constructors() const {
  static const std::vector<Constructor> of_numbers{{"0", {}}, {"succ", {Type()}}};
  if (is_number()) return of_numbers;
  Instance& instance = instance_of(id_);
  if (!instance.constructors.empty()) return instance.constructors;
  for (const auto& [name, fields] : declaration_of(instance.declaration).constructors) {
    Constructor& constructor = instance.constructors.emplace_back(Constructor{name, {}});
    for (const FieldType& field : fields)
      constructor.fields.push_back(instantiated(field, instance.arguments));
  }
  return instance.constructors;
}

std::vector<Type> Type::parameters() const {
  std::vector<Type> list;
  for (Type rest = *this; rest.is_function(); rest = rest.codomain()) list.push_back(rest.domain());
  return list;
}

Type Type::after(std::size_t count) const {
  Type rest = *this;
  for (; count > 0; --count) rest = rest.codomain();
  return rest;
}

std::vector<std::size_t> recursive_fields(Type type, std::size_t constructor) {
  const std::vector<Type>& fields = type.constructors()[constructor].fields;
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < fields.size(); ++position) {
    if (fields[position] == type) positions.push_back(position);
  }
  return positions;
}

std::vector<Type> data_held_by(Type type) {
  std::vector<Type> held{type};
  std::set<Type> seen{type};
  for (std::size_t next = 0; next < held.size(); ++next) {
    for (const Constructor& constructor : held[next].constructors()) {
      for (const Type field : constructor.fields) {
        if (field.is_data() && seen.insert(field).second) held.push_back(field);
      }
    }
  }
  return held;
}

bool have_one_shape(Type left, Type right) {
  std::set<std::pair<Type, Type>> assumed;
  for (std::vector pending{std::pair{left, right}}; !pending.empty();) {
    const auto [one, other] = pending.back();
    pending.pop_back();
    if (one == other || !assumed.emplace(one, other).second) continue;
    if (one.kind() != other.kind()) return false;
    if (one.is_function()) {
      pending.emplace_back(one.domain(), other.domain());
      pending.emplace_back(one.codomain(), other.codomain());
      continue;
    }
    const auto compare_later = [&](Type first, Type second) {
      pending.emplace_back(first, second);
      return true;
    };
    if (!std::ranges::equal(one.constructors(), other.constructors(),
                            [&](const Constructor& first, const Constructor& second) {
                              return std::ranges::equal(first.fields, second.fields, compare_later);
                            }))
      return false;
  }
  return true;
}

std::string to_string(Type type) {
  std::string text;
  write_type(type, Tightness::Arrow, text);
  return text;
}

void write_compound(std::optional<DataId> declaration, Tightness wanted, std::string& text,
                    const std::function<void(std::size_t, Tightness)>& part) {
  const std::size_t count = declaration ? declaration_of(*declaration).parameters.size() : 2;
  Tightness own = Tightness::Arrow;
  if (declaration) own = is_tuple(*declaration) ? Tightness::Product : Tightness::Applied;
  const bool is_enclosed = own < wanted && count > 0;
  if (is_enclosed) text += "(";
  if (declaration) text += declaration_of(*declaration).name;
  for (std::size_t index = 0; index < count; ++index) {
    if (own == Tightness::Arrow) {
      text += index > 0 ? " -> " : "";
      part(index, index > 0 ? Tightness::Arrow : Tightness::Product);
    } else if (own == Tightness::Product) {
      text += index > 0 ? " * " : "";
      part(index, Tightness::Applied);
    } else {
      text += " ";
      part(index, Tightness::Atom);
    }
  }
  if (is_enclosed) text += ")";
}

}  // namespace ctc::core
