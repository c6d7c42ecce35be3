// Tarjan's algorithm, with an explicit stack.
#include "base/components.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace ctc {
namespace {

constexpr std::uint32_t unset = std::numeric_limits<std::uint32_t>::max();

class Search {
 public:
  explicit Search(const Successors& graph)
      : graph_(graph), discovery_(graph.size(), unset), lowest_(graph.size()) {
    result_.of_node.assign(graph.size(), unset);
  }

  Components run() && {
    for (std::uint32_t root = 0; root < graph_.size(); ++root) {
      if (discovery_[root] == unset) enter(root);
      while (!path_.empty()) advance();
    }
    return std::move(result_);
  }

 private:
  struct Visit {
    std::uint32_t node;
    std::size_t next_edge;
  };

  void enter(std::uint32_t node) {
    discovery_[node] = lowest_[node] = clock_++;
    open_.push_back(node);
    path_.push_back({node, 0});
  }

  void advance() {
    auto& [node, next_edge] = path_.back();
    if (next_edge == graph_[node].size()) {
      if (lowest_[node] == discovery_[node]) close_component(node);
      path_.pop_back();
      return;
    }
    const std::uint32_t target = graph_[node][next_edge];
    if (discovery_[target] == unset) {
      enter(target);  // The same edge is looked at again on the way back.
      return;
    }
    if (result_.of_node[target] == unset) lowest_[node] = std::min(lowest_[node], lowest_[target]);
    ++next_edge;
  }

  void close_component(std::uint32_t head) {
    Component component;
    while (result_.of_node[head] == unset) {
      component.nodes.push_back(open_.back());
      result_.of_node[open_.back()] = static_cast<std::uint32_t>(result_.in_order.size());
      open_.pop_back();
    }
    std::ranges::sort(component.nodes);
    component.cyclic = component.nodes.size() > 1 || std::ranges::count(graph_[head], head) > 0;
    result_.in_order.push_back(std::move(component));
  }

  const Successors& graph_;
  std::vector<std::uint32_t> discovery_;
  std::vector<std::uint32_t> lowest_;
  std::vector<std::uint32_t> open_;
  std::vector<Visit> path_;
  std::uint32_t clock_ = 0;
  Components result_;
};

}  // namespace

Components find_components(const Successors& graph) { return Search(graph).run(); }

}  // namespace ctc
