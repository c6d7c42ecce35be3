#include "render/pictures/dot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/text/unicode.hpp"
#include "render/pictures/markup.hpp"

namespace ctc::render {
namespace {

constexpr std::array<std::string_view, Figure::colours> dot_colours{
    "#d11a2a", "#1f5fd1", "#d97a00", "#8a35c9", "#0b8a80", "#c2298a"};

constexpr std::string_view dot_style =
    "  bgcolor=white; nodesep=0.35; ranksep=0.3;\n"
    "  node [shape=box, style=rounded, color=\"#999999\", fontname=Helvetica, fontsize=12, "
    "height=0.3, margin=\"0.12,0.04\"];\n"
    "  edge [color=\"#555555\", arrowsize=0.6, fontname=Helvetica, fontsize=10];\n";

// Graphviz takes minutes over edges that cross hundreds of ranks, and no reader could follow them.
constexpr std::size_t most_steps_with_shared_edges = 200;

/// The attribute for a label in markup. Graphviz refuses a run of text of over 16,384 bytes, and
/// cannot place very wide nodes, so long lines are broken: at a space if one comes soon.
std::string dot_label(std::string_view markup) {
  constexpr std::size_t long_line = 400;
  constexpr std::size_t longest_line = 500;
  constexpr std::string_view line_break = "<br/>";
  std::string label = "label=<";
  for (std::size_t column = 0; !markup.empty();) {
    const char first = markup.front();
    const std::size_t length = first == '<' || first == '&'
                                   ? markup.find(first == '<' ? '>' : ';') + 1
                                   : text::first_character(markup).length;
    if (markup.starts_with(line_break)) column = 0;
    if (first != '<' && ++column > (first == ' ' ? long_line : longest_line)) {
      label += line_break;
      column = 1;
    }
    label += markup.substr(0, length);
    markup.remove_prefix(length);
  }
  return label + ">";
}

std::string dot_sequent(const Figure::Node& node) {
  const auto& [context, result] = node.step->conclusion;
  std::vector<std::string> types;
  for (std::size_t position = 0; position < context.size(); ++position) {
    std::string& type = types.emplace_back(in_context(node.step->conclusion, position));
    if (node.principal == position) type = fmt::format("<u>{}</u>", type);
    if (const unsigned colour = node.colours[position]; colour != 0)
      type = fmt::format("<font color=\"{}\">{}</font>", dot_colours.at(colour - 1), type);
  }
  return fmt::format("{} ⇒ {}", fmt::join(types, ", "), with_arrows(result));
}

std::string dot_step(const Figure::Node& node) {
  std::string name = node.name.empty() && node.mark != 0 ? node.step->label : node.name;
  if (node.mark != 0) name += (name.empty() ? "" : " ") + mark_sign(node.mark);
  const std::string label =
      fmt::format(R"(<font point-size="10" color="#555555">{}</font><br/>{}{})", node.label(),
                  dot_sequent(node), name.empty() ? "" : "<br/><b>" + xml_escaped(name) + "</b>");
  return fmt::format("{}{}{}", dot_label(label),
                     node.mark != 0 ? ", penwidth=1.8, color=black" : "",
                     node.is_on_bad_loop ? R"(, style="rounded,filled", fillcolor="#ffe1e1")" : "");
}

std::string dot_edge_style(const Figure::Node& below, const Figure::Node& above) {
  const auto strict = std::ranges::find_if(above.arcs, &kernel::Arc::strict);
  const bool goes_back = above.kind == Figure::Kind::BackEdge;
  std::string style = goes_back ? "class=\"back-edge\", style=dashed, constraint=false" : "";
  if (strict == above.arcs.end()) {
    if (above.arm.empty()) return style;
    return style + (goes_back ? ", " : "") + dot_label(" " + above.arm);
  }
  const unsigned colour = below.colours[strict->source];
  return fmt::format(
      "{0}penwidth=2.2, color=\"{1}\", fontcolor=\"{1}\", {2}",
      goes_back ? style + ", " : "class=progress, ",
      colour != 0 ? dot_colours.at(colour - 1) : "black",
      above.arm.empty() ? "label=\" progress\"" : dot_label(" " + above.arm + " progress"));
}

}  // namespace

std::string to_dot(const Figure& figure) {
  std::string graph =
      fmt::format("digraph derivation {{\n  rankdir=BT; ordering=out;\n{}", dot_style);
  const auto is_drawn = [&](const Figure::Node& node) {
    return node.kind == Figure::Kind::Inference ||
           (node.kind == Figure::Kind::Reference &&
            figure.nodes.size() > most_steps_with_shared_edges);
  };
  for (const Figure::NodeId id : figure.nodes.ids()) {
    const Figure::Node& node = figure.nodes[id];
    if (!is_drawn(node)) continue;
    graph += fmt::format(
        "  s{} [{}];\n", index_of(id),
        node.kind == Figure::Kind::Inference
            ? dot_step(node)
            : "shape=plaintext, " +
                  dot_label("<b>" + xml_escaped(figure.nodes[node.target].name) + "</b>"));
    for (const Figure::NodeId premiss : node.premisses) {
      const Figure::Node& above = figure.nodes[premiss];
      const std::string style = dot_edge_style(node, above);
      graph += fmt::format("  s{} -> s{}{};\n", index_of(id),
                           index_of(is_drawn(above) ? premiss : above.target),
                           style.empty() ? "" : " [" + style + "]");
    }
  }
  return graph + "}\n";
}

std::string to_dot(const kernel::CallGraph& graph, const std::vector<Callee>& nodes) {
  const auto parameter = [&](std::size_t node, std::size_t position) {
    const std::string name = nodes[node].parameters[position].value_or("");
    return name.empty() ? fmt::format("#{}", position + 1) : xml_escaped(name);
  };
  std::string picture = fmt::format("digraph calls {{\n{}", dot_style);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    std::string label = "<b>" + xml_escaped(nodes[node].name) + "</b>";
    for (std::size_t position = 0; position < nodes[node].parameters.size(); ++position)
      label += " " + parameter(node, position);
    picture += fmt::format("  d{} [{}];\n", node, dot_label(label));
  }
  for (const auto& [from, to, arcs] : graph) {
    std::string label;
    for (std::size_t position = 0; position < arcs.size(); ++position) {
      const kernel::Arc arc = arcs[position];
      if (arc.is_new() || !nodes[to].parameters[position]) continue;
      label += fmt::format(
          "<font color=\"{}\"> {} {} {} </font><br/>", arc.strict ? dot_colours.front() : "#555555",
          parameter(from, arc.source), arc.strict ? "&gt;" : "=", parameter(to, position));
    }
    picture += fmt::format("  d{} -> d{}{};\n", from, to,
                           label.empty() ? "" : " [" + dot_label(label) + "]");
  }
  return picture + "}\n";
}

}  // namespace ctc::render
