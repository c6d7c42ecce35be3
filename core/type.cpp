#include "core/type.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <ranges>
#include <stdexcept>
#include <utility>

namespace ctc::core {
namespace {

struct Node {
  Type domain;
  Type codomain;
  unsigned level = 0;
  std::uint32_t arity = 0;
  std::uint32_t size = 1;
};

std::vector<Node>& nodes() {
  static std::vector<Node> table(1);
  return table;
}

const Node& arrow_node(std::uint32_t id) {
  if (id == 0) throw std::logic_error("N was used as a function type");
  return nodes()[id];
}

}  // namespace

Type Type::arrow(Type domain, Type codomain) {
  static std::map<std::pair<Type, Type>, Type> interned;
  const auto [entry, is_new] =
      interned.try_emplace({domain, codomain}, Type(static_cast<std::uint32_t>(nodes().size())));
  if (is_new) {
    constexpr std::uint32_t largest_size = std::numeric_limits<std::uint32_t>::max() / 2;
    nodes().push_back({.domain = domain,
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

Type Type::domain() const { return arrow_node(id_).domain; }
Type Type::codomain() const { return arrow_node(id_).codomain; }
unsigned Type::level() const { return nodes()[id_].level; }
std::size_t Type::arity() const { return nodes()[id_].arity; }
std::uint32_t Type::size() const { return nodes()[id_].size; }

std::vector<Type> Type::parameters() const {
  std::vector<Type> result;
  for (Type rest = *this; rest.is_function(); rest = rest.codomain()) {
    result.push_back(rest.domain());
  }
  return result;
}

Type Type::after(std::size_t count) const {
  Type rest = *this;
  for (; count > 0; --count) rest = rest.codomain();
  return rest;
}

std::string to_string(Type type) {
  std::string text;
  for (const Type parameter : type.parameters()) {
    text += parameter.is_number() ? "N -> " : "(" + to_string(parameter) + ") -> ";
  }
  return text + "N";
}

}  // namespace ctc::core
