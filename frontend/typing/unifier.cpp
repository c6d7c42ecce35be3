#include "frontend/typing/unifier.hpp"

#include <algorithm>
#include <utility>

namespace ctc::frontend {

OpenType Unifier::unknown(GroupNumber group) {
  return nodes_.add({.kind = Kind::Unknown, .group = group});
}

OpenType Unifier::variable(GroupNumber group, std::uint32_t position, std::string name) {
  return nodes_.add(
      {.kind = Kind::Variable, .group = group, .position = position, .name = std::move(name)});
}

OpenType Unifier::arrow(OpenType domain, OpenType codomain) {
  return nodes_.add({.kind = Kind::Arrow, .parts = {domain, codomain}});
}

OpenType Unifier::data(core::DataId declaration, std::vector<OpenType> arguments) {
  return nodes_.add(
      {.kind = Kind::Data, .parts = std::move(arguments), .declaration = declaration});
}

OpenType Unifier::from(core::Type type) {
  if (type.is_number()) return OpenType::Naturals;
  if (type.is_function()) return arrow(from(type.domain()), from(type.codomain()));
  std::vector<OpenType> arguments;
  for (const core::Type argument : type.arguments()) arguments.push_back(from(argument));
  return data(type.declaration(), std::move(arguments));
}

OpenType Unifier::from(const core::FieldType& field, std::span<const OpenType> parameters) {
  using Written = core::FieldType::Kind;
  if (field.kind == Written::Number) return OpenType::Naturals;
  if (field.kind == Written::Parameter) return parameters[field.index];
  std::vector<OpenType> parts;
  for (const core::FieldType& part : field.arguments) parts.push_back(from(part, parameters));
  return field.kind == Written::Arrow ? arrow(parts[0], parts[1])
                                      : data(core::DataId{field.index}, std::move(parts));
}

std::optional<core::DataId> Unifier::as_data(OpenType type) {
  const Node& node = nodes_[find(type)];
  return node.kind == Kind::Data ? std::optional(node.declaration) : std::nullopt;
}

OpenType Unifier::find(OpenType type) {
  OpenType root = type;
  while (nodes_[root].kind == Kind::Solved) root = nodes_[root].equal;
  while (type != root) type = std::exchange(nodes_[type].equal, root);
  return root;
}

std::optional<Unifier::Arrow> Unifier::split(OpenType type) {
  Node& node = nodes_[find(type)];
  if (node.kind == Kind::Unknown) {
    node = {.kind = Kind::Arrow, .parts = {unknown(node.group), unknown(node.group)}};
  }
  if (node.kind != Kind::Arrow) return std::nullopt;
  return Arrow{node.parts[0], node.parts[1]};
}

Unifier::Outcome Unifier::unify(OpenType left, OpenType right) {
  left = find(left);
  right = find(right);
  if (left == right) return Outcome::Equal;
  if (nodes_[left].kind == Kind::Unknown) return solve(left, right);
  if (nodes_[right].kind == Kind::Unknown) return solve(right, left);
  const Kind kind = nodes_[left].kind;
  if ((kind != Kind::Arrow && kind != Kind::Data) || nodes_[right].kind != kind ||
      nodes_[left].declaration != nodes_[right].declaration)
    return Outcome::Different;
  const std::vector<OpenType> first = nodes_[left].parts;
  const std::vector<OpenType> second = nodes_[right].parts;
  Outcome outcome = Outcome::Equal;
  for (std::size_t index = 0; index < first.size() && outcome == Outcome::Equal; ++index)
    outcome = unify(first[index], second[index]);
  // Merging the two nodes as well means that shared parts are compared once.
  if (outcome == Outcome::Equal && find(left) != find(right)) {
    nodes_[find(left)] = {.kind = Kind::Solved, .equal = find(right)};
  }
  return outcome;
}

Unifier::Outcome Unifier::solve(OpenType unknown, OpenType value) {
  ++visit_;
  const Outcome outcome = admit(unknown, value);
  if (outcome == Outcome::Equal) nodes_[unknown] = {.kind = Kind::Solved, .equal = value};
  return outcome;
}

Unifier::Outcome Unifier::admit(OpenType unknown, OpenType part) {
  part = find(part);
  if (part == unknown) return Outcome::Infinite;
  Node& node = nodes_[part];
  const GroupNumber group = nodes_[unknown].group;
  if (node.kind == Kind::Variable && node.group != group) return Outcome::Escapes;
  if (node.kind == Kind::Unknown) node.group = std::min(node.group, group);
  if (node.parts.empty() || std::exchange(node.visit, visit_) == visit_) return Outcome::Equal;
  budget_.spend();
  for (const OpenType inner : node.parts) {
    if (const Outcome outcome = admit(unknown, inner); outcome != Outcome::Equal) return outcome;
  }
  return Outcome::Equal;
}

void Unifier::settle() {
  for (; settled_ < nodes_.size(); ++settled_) {
    Node& node = nodes_[OpenType{settled_}];
    if (node.kind == Kind::Unknown) node = {.kind = Kind::Solved, .equal = OpenType::Naturals};
  }
}

template <class Result, class Leaf, class Join>
Result Unifier::fold(OpenType type, std::unordered_map<OpenType, Result>& known, const Leaf& leaf,
                     const Join& join) {
  type = find(type);
  const Node& node = nodes_[type];
  if (node.kind != Kind::Arrow && node.kind != Kind::Data) return leaf(type, node);
  if (const auto found = known.find(type); found != known.end()) return found->second;
  budget_.spend();
  std::vector<Result> parts;
  for (const OpenType part : node.parts) parts.push_back(fold(part, known, leaf, join));
  return known[type] = join(node, std::move(parts));
}

OpenType Unifier::substitute(OpenType type, std::span<const OpenType> values) {
  std::unordered_map<OpenType, OpenType> known;
  return fold(
      type, known,
      [&](OpenType id, const Node& node) {
        return node.kind == Kind::Variable ? values[node.position] : id;
      },
      [&](const Node& node, std::vector<OpenType> parts) {
        return nodes_.add(
            {.kind = node.kind, .parts = std::move(parts), .declaration = node.declaration});
      });
}

core::Type Unifier::ground(OpenType type, std::span<const core::Type> values) {
  std::unordered_map<OpenType, core::Type> known;
  return fold(
      type, known,
      [&](OpenType, const Node& node) {
        return node.kind == Kind::Variable ? values[node.position] : core::Type();
      },
      [](const Node& node, std::vector<core::Type> parts) {
        return node.kind == Kind::Arrow ? core::Type::arrow(parts[0], parts[1])
                                        : core::Type::data(node.declaration, std::move(parts));
      });
}

std::string Unifier::show(OpenType type, std::size_t room) {
  std::string text;
  append(type, core::Tightness::Arrow, room, text);
  return text;
}

void Unifier::append(OpenType type, core::Tightness wanted, std::size_t room, std::string& text) {
  const Node& node = nodes_[find(type)];
  if (text.size() > room) {
    text += "...";
  } else if (node.kind == Kind::Arrow || node.kind == Kind::Data) {
    core::write_compound(node.kind == Kind::Data ? std::optional(node.declaration) : std::nullopt,
                         wanted, text, [&](std::size_t index, core::Tightness inner) {
                           append(node.parts[index], inner, room, text);
                         });
  } else if (node.kind == Kind::Variable) {
    text += node.name;
  } else {
    text += node.kind == Kind::Naturals ? "N" : "_";
  }
}

}  // namespace ctc::frontend
