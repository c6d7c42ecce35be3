#include "render/pictures/thread_colours.hpp"

#include <algorithm>
#include <ranges>

namespace ctc::render {
namespace {

/// For each node and position, whether its thread leads anywhere of interest.
using Interest = Store<Figure::NodeId, std::vector<bool>>;

Interest interest_in(const Figure& figure) {
  Interest interest(figure.nodes.size());
  // A node comes before its premisses.
  for (const Figure::NodeId id : std::views::reverse(figure.nodes.ids())) {
    const Figure::Node& node = figure.nodes[id];
    const bool goes_round =
        node.kind == Figure::Kind::BackEdge ||
        (node.kind == Figure::Kind::Reference && figure.nodes[node.target].mark != 0);
    for (const core::Type type : node.step->conclusion.context)
      interest[id].push_back(goes_round && !type.is_function());
    if (node.principal && is_by_constructors(node.step->rule)) interest[id][*node.principal] = true;
    for (const Figure::NodeId premiss : node.premisses) {
      const kernel::Arcs& arcs = figure.nodes[premiss].arcs;
      for (std::size_t position = 0; position < arcs.size(); ++position) {
        if (interest[premiss][position] && !arcs[position].is_new())
          interest[id][arcs[position].source] = true;
      }
    }
  }
  return interest;
}

unsigned least_used(const std::vector<unsigned>& colours) {
  return std::ranges::min(std::views::iota(1U, Figure::colours + 1), {},
                          [&](unsigned colour) { return std::ranges::count(colours, colour); });
}

void paint(Figure::Node& node, const std::vector<bool>& interest, const Figure::Node* below) {
  node.colours.resize(interest.size());
  std::vector<std::size_t> wanting;
  std::vector<bool> is_continued(below != nullptr ? below->colours.size() : 0);
  for (std::size_t position = 0; position < interest.size(); ++position) {
    if (!interest[position]) continue;
    const kernel::Arc arc = below != nullptr ? node.arcs[position] : kernel::Arc{};
    const unsigned inherited = arc.is_new() ? 0 : below->colours[arc.source];
    if (inherited != 0 && !is_continued[arc.source]) {
      is_continued[arc.source] = true;
      node.colours[position] = inherited;
    } else if (inherited != 0 || below == nullptr || node.mark != 0) {
      wanting.push_back(position);
    }
  }
  for (const std::size_t position : wanting) node.colours[position] = least_used(node.colours);
}

}  // namespace

void colour_threads(Figure& figure) {
  const Interest interest = interest_in(figure);
  for (const Figure::NodeId root : figure.parts) paint(figure.nodes[root], interest[root], nullptr);
  for (const Figure::Node& node : figure.nodes) {
    for (const Figure::NodeId premiss : node.premisses)
      paint(figure.nodes[premiss], interest[premiss], &node);
  }
}

}  // namespace ctc::render
