#include "render/pictures/pagination.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace ctc::render {
namespace {

struct Extent {
  std::size_t width = 0;
  std::size_t height = 0;
};

// Widths in points, of Computer Modern at 10 point.
constexpr std::size_t points_per_n = 9;
constexpr std::size_t points_per_arrow = 18;
constexpr std::size_t points_per_comma = 5;
constexpr std::size_t points_per_letter = 4;
constexpr std::size_t points_between_premisses = 15;
constexpr std::size_t points_per_character_of_data = 5;

// Of premisses that are listed by name.
constexpr std::size_t list_width = 300;
constexpr std::size_t premisses_per_line = 4;

std::size_t points_of(const core::Sequent& sequent) {
  const auto of_type = [](core::Type type) {
    if (!type.is_pure()) return to_string(type).size() * points_per_character_of_data;
    return (type.size() * (points_per_n + points_per_arrow)) - points_per_arrow;
  };
  std::size_t points = points_per_arrow + of_type(sequent.result);
  for (const core::Type type : sequent.context) points += of_type(type) + points_per_comma;
  return points;
}

class Paginator {
 public:
  using NodeId = Figure::NodeId;

  Paginator(Figure& figure, Extent page, bool can_scroll)
      : figure_(figure), page_(page), can_scroll_(can_scroll) {}

  Extent fit(NodeId id) {
    Figure::Node& node = figure_.nodes[id];
    std::vector<Extent> above;
    for (const NodeId premiss : node.premisses) above.push_back(fit(premiss));
    for (std::size_t side = 0; side < above.size(); ++side) {
      if (above[side].height >= page_.height) above[side] = cut(node.premisses[side]);
    }
    while (extent_of(node, above).width > page_.width) {
      const auto worth = [](Extent extent) { return extent.height > 2 ? extent.width : 0; };
      const auto widest = std::ranges::max_element(above, {}, worth);
      if (widest == above.end() || worth(*widest) == 0) break;
      NodeId& premiss = node.premisses[static_cast<std::size_t>(widest - above.begin())];
      // Cutting off what is hardly wider than its own sequent would gain nothing.
      if (widest->width < points_of(figure_.nodes[premiss].step->conclusion) + (page_.width / 4))
        break;
      *widest = cut(premiss);
    }
    const Extent extent = extent_of(node, above);
    // A little too much is made up for by smaller type.
    const bool is_crowded = !can_scroll_ && above.size() > 2 && extent.width * 3 / 4 > page_.width;
    return is_crowded ? list_premisses(node) : extent;
  }

  /// Names the parts that `id` refers to, and theirs after each.
  void name_parts(NodeId id, const std::string& stem) {
    Figure::Node& node = figure_.nodes[id];
    const std::string& label = node.step->label;
    for (const NodeId premiss : node.premisses) name_parts(premiss, label.empty() ? stem : label);
    if (node.kind == Figure::Kind::Reference && figure_.nodes[node.target].name.empty())
      add_part(node.target, label.empty() ? stem : label);
  }

  void add_part(NodeId root, const std::string& stem) {
    // The stem alone is for the whole, or for the step that has it as its label.
    Figure::Node& node = figure_.nodes[root];
    Uses& uses = stems_[stem];
    const bool is_owner =
        (figure_.parts.empty() || node.step->label == stem) && !std::exchange(uses.is_owned, true);
    node.name = is_owner ? stem : stem + "." + std::to_string(++uses.pieces);
    figure_.parts.push_back(root);
    name_parts(root, stem);
  }

 private:
  struct Uses {
    bool is_owned = false;
    unsigned pieces = 0;
  };

  static Extent extent_of(const Figure::Node& node, const std::vector<Extent>& above) {
    Extent extent;
    for (const Extent premiss : above)
      extent = {extent.width + premiss.width + (extent.width > 0 ? points_between_premisses : 0),
                std::max(extent.height, premiss.height)};
    const std::size_t own =
        points_of(node.step->conclusion) + (points_per_letter * (node.label().size() + 2));
    return {std::max(extent.width, own), extent.height + 1};
  }

  Extent list_premisses(Figure::Node& node) {
    node.lists_premisses = true;
    for (NodeId& premiss : node.premisses) {
      if (figure_.nodes[premiss].kind != Figure::Kind::Reference) cut(premiss);
    }
    return {std::max(list_width, extent_of(node, {}).width),
            2 + (node.premisses.size() / premisses_per_line)};
  }

  /// Puts a reference in the place of a premiss.
  Extent cut(NodeId& premiss) {
    Figure::Node& root = figure_.nodes[premiss];
    premiss = figure_.nodes.add({.step = root.step,
                                 .kind = Figure::Kind::Reference,
                                 .arcs = std::exchange(root.arcs, {}),
                                 .arm = root.arm,
                                 .colours = root.colours,
                                 .is_on_bad_loop = root.is_on_bad_loop,
                                 .target = premiss});
    return extent_of(figure_.nodes[premiss], {});
  }

  Figure& figure_;
  Extent page_;
  bool can_scroll_;
  std::map<std::string, Uses> stems_;
};

}  // namespace

void paginate(Figure& figure, const std::string& name, const FigureOptions& options) {
  Paginator paginator(figure, {options.width, options.height}, options.can_scroll);
  const std::vector<Figure::NodeId> roots = std::exchange(figure.parts, {});
  for (const Figure::NodeId root : roots) paginator.fit(root);
  paginator.add_part(roots.front(), name);
}

}  // namespace ctc::render
