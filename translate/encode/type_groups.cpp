#include "translate/encode/type_groups.hpp"

#include <map>

#include "base/components.hpp"

namespace ctc::translate {

using namespace core;

std::vector<TypeGroup> groups_under(Type data, unsigned least_level) {
  std::vector<Type> types{data};
  std::map<Type, std::uint32_t> nodes{{data, 0}};
  Successors graph;
  while (graph.size() < types.size()) {
    const Type holder = types[graph.size()];
    auto& successors = graph.emplace_back();
    for (const Constructor& constructor : holder.constructors()) {
      for (const Type field : constructor.fields) {
        if (!field.is_data() || field.level() < least_level) continue;
        const auto [node, is_new] =
            nodes.try_emplace(field, static_cast<std::uint32_t>(types.size()));
        if (is_new) types.push_back(field);
        successors.push_back(node->second);
      }
    }
  }
  std::vector<TypeGroup> groups;
  for (const Component& component : find_components(graph).in_order) {
    groups.push_back({{}, component.cyclic});
    for (const std::uint32_t node : component.nodes) groups.back().members.push_back(types[node]);
  }
  return groups;
}

}  // namespace ctc::translate
