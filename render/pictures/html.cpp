#include "render/pictures/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "render/pictures/markup.hpp"

namespace ctc::embedded {
std::string_view page_style();
std::string_view page_script();
}  // namespace ctc::embedded

namespace ctc::render {
namespace {

constexpr std::string_view page_frame = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name}</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>{name}</h1>
<p>Point at a type to light its thread. Click a rule to fold it, or a mark or name to follow it.</p>
{warning}<button id="theme">Light / dark</button>
</header>
<main>
{parts}</main>
<aside>
<h2>{file}</h2>
<ol>
{lines}</ol>
</aside>
<script>
{script}</script>
</body>
</html>
)";

class HtmlWriter {
 public:
  HtmlWriter(const Figure& figure, const Listing& source) : figure_(figure), source_(source) {}

  std::string write() && {
    std::string lines;
    for (std::size_t start = 0; start < source_.text.size();) {
      line_starts_.push_back(start);
      const std::size_t end = std::min(source_.text.find('\n', start), source_.text.size());
      lines += fmt::format("<li id=\"line{}\">{}</li>\n", line_starts_.size(),
                           xml_escaped(source_.text.substr(start, end - start)));
      start = end + 1;
    }
    for (const Figure::NodeId root : figure_.parts) {
      parts_ += fmt::format("<section><h2>{}</h2><div class=\"tree\">\n",
                            xml_escaped(figure_.nodes[root].name));
      tree(root, 0);
      parts_ += "</div></section>\n";
    }
    const bool is_partial = std::ranges::any_of(figure_.nodes, &Figure::Node::is_on_bad_loop);
    return fmt::format(
        fmt::runtime(page_frame),
        fmt::arg("name", xml_escaped(figure_.nodes[figure_.parts.front()].name)),
        fmt::arg("style", embedded::page_style()), fmt::arg("script", embedded::page_script()),
        fmt::arg(
            "warning",
            is_partial ? "<p class=\"warning\">The lit loop has no progressing thread.</p>\n" : ""),
        fmt::arg("parts", parts_), fmt::arg("file", xml_escaped(source_.name)),
        fmt::arg("lines", lines));
  }

 private:
  /// A step with no place of its own in the source has the `line` of the one below.
  void tree(Figure::NodeId id, std::ptrdiff_t line) {
    const Figure::Node& node = figure_.nodes[id];
    const Location location = node.step->location;
    if (node.kind == Figure::Kind::Inference && location.file == source_.file)
      line = std::ranges::upper_bound(line_starts_, location.offset) - line_starts_.begin();
    parts_ += fmt::format(R"(<div class="step{}{}" id="s{}" data-line="{}"><div class="above">)",
                          node.is_run ? " run" : "", node.is_on_bad_loop ? " bad" : "",
                          index_of(id), line);
    for (const Figure::NodeId premiss : node.premisses) tree(premiss, line);
    if (node.kind == Figure::Kind::Inference) {
      parts_ += fmt::format(R"(</div><{0} class="rule">{1}</{0}>)",
                            node.premisses.empty() ? "span" : "button", node.label());
      if (node.mark != 0)
        parts_ += fmt::format(R"(<span class="mark">{}</span>)", mark_sign(node.mark));
    } else {
      const Figure::Node& target = figure_.nodes[node.target];
      const bool goes_back = node.kind == Figure::Kind::BackEdge;
      parts_ += fmt::format(R"(<a class="{}" href="#s{}">{}</a></div>)",
                            goes_back ? "back-edge" : "reference", index_of(node.target),
                            goes_back ? mark_sign(target.mark) : xml_escaped(target.name));
    }
    sequent(node);
    parts_ += "</div>\n";
  }

  void sequent(const Figure::Node& node) {
    const auto& [context, result] = node.step->conclusion;
    parts_ += fmt::format(R"(<div class="sequent"{}>)",
                          node.arm.empty() ? "" : " title=\"the premiss for " + node.arm + "\"");
    for (std::size_t position = 0; position < context.size(); ++position) {
      const bool continues = !node.arcs.empty() && !node.arcs[position].is_new();
      parts_ += fmt::format(
          R"({}<span class="type c{}{}"{}>{}</span>)", position > 0 ? ", " : "",
          node.colours[position], node.principal == position ? " principal" : "",
          continues ? fmt::format(R"( data-from="{}")", node.arcs[position].source) : "",
          in_context(node.step->conclusion, position));
    }
    parts_ += fmt::format(" ⇒ <i>{}</i></div>", with_arrows(result));
  }

  const Figure& figure_;
  const Listing& source_;
  std::vector<std::size_t> line_starts_;
  std::string parts_;
};

}  // namespace

std::string to_html(const Figure& figure, const Listing& source) {
  return HtmlWriter(figure, source).write();
}

}  // namespace ctc::render
