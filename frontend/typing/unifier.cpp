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
  return nodes_.add({.kind = Kind::Arrow, .first = domain, .second = codomain});
}

OpenType Unifier::from(core::Type type) {
  return type.is_number() ? OpenType::Naturals : arrow(from(type.domain()), from(type.codomain()));
}

OpenType Unifier::find(OpenType type) {
  OpenType root = type;
  while (nodes_[root].kind == Kind::Solved) root = nodes_[root].first;
  while (type != root) type = std::exchange(nodes_[type].first, root);
  return root;
}

std::optional<Unifier::Arrow> Unifier::split(OpenType type) {
  Node& node = nodes_[find(type)];
  if (node.kind == Kind::Unknown) {
    node = {.kind = Kind::Arrow, .first = unknown(node.group), .second = unknown(node.group)};
  }
  if (node.kind != Kind::Arrow) return std::nullopt;
  return Arrow{node.first, node.second};
}

Unifier::Outcome Unifier::unify(OpenType left, OpenType right) {
  left = find(left);
  right = find(right);
  if (left == right) return Outcome::Equal;
  if (nodes_[left].kind == Kind::Unknown) return solve(left, right);
  if (nodes_[right].kind == Kind::Unknown) return solve(right, left);
  if (nodes_[left].kind != Kind::Arrow || nodes_[right].kind != Kind::Arrow) {
    return Outcome::Different;
  }
  const Arrow first{nodes_[left].first, nodes_[left].second};
  const Arrow second{nodes_[right].first, nodes_[right].second};
  Outcome outcome = unify(first.domain, second.domain);
  if (outcome == Outcome::Equal) outcome = unify(first.codomain, second.codomain);
  // Merging the arrows too means that shared parts are compared once.
  if (outcome == Outcome::Equal && find(left) != find(right)) {
    nodes_[find(left)] = {.kind = Kind::Solved, .first = find(right)};
  }
  return outcome;
}

Unifier::Outcome Unifier::solve(OpenType unknown, OpenType value) {
  ++visit_;
  const Outcome outcome = admit(unknown, value);
  if (outcome == Outcome::Equal) nodes_[unknown] = {.kind = Kind::Solved, .first = value};
  return outcome;
}

Unifier::Outcome Unifier::admit(OpenType unknown, OpenType part) {
  part = find(part);
  if (part == unknown) return Outcome::Infinite;
  Node& node = nodes_[part];
  const GroupNumber group = nodes_[unknown].group;
  if (node.kind == Kind::Variable && node.group != group) return Outcome::Escapes;
  if (node.kind == Kind::Unknown) node.group = std::min(node.group, group);
  if (node.kind != Kind::Arrow || std::exchange(node.visit, visit_) == visit_)
    return Outcome::Equal;
  budget_.spend();
  const Outcome outcome = admit(unknown, node.first);
  return outcome == Outcome::Equal ? admit(unknown, node.second) : outcome;
}

void Unifier::settle() {
  for (; settled_ < nodes_.size(); ++settled_) {
    Node& node = nodes_[OpenType{settled_}];
    if (node.kind == Kind::Unknown) node = {.kind = Kind::Solved, .first = OpenType::Naturals};
  }
}

template <class Result, class Leaf, class Join>
Result Unifier::fold(OpenType type, std::unordered_map<OpenType, Result>& known, const Leaf& leaf,
                     const Join& join) {
  type = find(type);
  const Node& node = nodes_[type];
  if (node.kind != Kind::Arrow) return leaf(type, node);
  if (const auto found = known.find(type); found != known.end()) return found->second;
  budget_.spend();
  const Result domain = fold(node.first, known, leaf, join);
  const Result codomain = fold(node.second, known, leaf, join);
  return known[type] = join(domain, codomain);
}

OpenType Unifier::substitute(OpenType type, std::span<const OpenType> values) {
  std::unordered_map<OpenType, OpenType> known;
  return fold(
      type, known,
      [&](OpenType id, const Node& node) {
        return node.kind == Kind::Variable ? values[node.position] : id;
      },
      [&](OpenType domain, OpenType codomain) { return arrow(domain, codomain); });
}

core::Type Unifier::ground(OpenType type, std::span<const core::Type> values) {
  std::unordered_map<OpenType, core::Type> known;
  return fold(
      type, known,
      [&](OpenType, const Node& node) {
        return node.kind == Kind::Variable ? values[node.position] : core::Type();
      },
      core::Type::arrow);
}

std::string Unifier::show(OpenType type, std::size_t room) {
  std::string text;
  append(type, room, text);
  return text;
}

void Unifier::append(OpenType type, std::size_t room, std::string& text) {
  const Node& node = nodes_[find(type)];
  if (text.size() > room) {
    text += "...";
  } else if (node.kind == Kind::Arrow) {
    const bool parenthesised = nodes_[find(node.first)].kind == Kind::Arrow;
    text += parenthesised ? "(" : "";
    append(node.first, room, text);
    text += parenthesised ? ") -> " : " -> ";
    append(node.second, room, text);
  } else if (node.kind == Kind::Variable) {
    text += node.name;
  } else {
    text += node.kind == Kind::Naturals ? "N" : "_";
  }
}

}  // namespace ctc::frontend
