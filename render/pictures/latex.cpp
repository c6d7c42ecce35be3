#include "render/pictures/latex.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <map>

#include "base/text/unicode.hpp"

namespace ctc::render {
namespace {

using core::Type;

// TeX cannot measure a box much wider than five metres, and no reader wants one.
constexpr std::size_t largest_type_spelled = 12;
constexpr std::size_t longest_context = 40;
constexpr std::size_t longest_name = 60;
constexpr std::size_t longest_list = 80;

constexpr std::string_view preamble = R"(\documentclass[a4paper]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{ebproof, graphicx, xcolor}
\pagestyle{empty}
\begin{document}
)";

// A fragment may be put in twice, so these are provided and not defined.
constexpr std::string_view macros = R"(% Needs the packages ebproof, graphicx and xcolor.
\providecommand{\ctcrule}[1]{$\scriptstyle\mathsf{#1}$}
\providecommand{\ctcname}[1]{\textsf{#1}}
\providecommand{\ctcfit}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\box0}\else\box0\fi}
)";

constexpr std::array<std::string_view, Figure::colours> latex_colours{"red",    "blue", "orange",
                                                                      "violet", "teal", "magenta"};
constexpr std::array<std::string_view, 6> latex_marks{"bullet", "circ",    "star",
                                                      "dagger", "ddagger", "diamond"};
constexpr std::array<std::string_view, 25> greek_letters{
    "alpha", "beta",   "gamma",   "delta",  "varepsilon", "zeta", "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",     "xi",         "",     "pi",   "rho",   "varsigma",
    "sigma", "tau",    "upsilon", "varphi", "chi",        "psi",  "omega"};
constexpr std::array<std::string_view, 25> greek_capitals{
    "",   "", "Gamma", "Delta", "", "",      "", "Theta",   "",    "", "Lambda", "",     "",
    "Xi", "", "Pi",    "",      "", "Sigma", "", "Upsilon", "Phi", "", "Psi",    "Omega"};

/// pdflatex stops at a character that its fonts lack, so all but the safe ones go by number.
std::string latex_character(char32_t code, std::string_view bytes) {
  constexpr std::u32string_view extended = U"ĆćČčĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž";
  constexpr std::u32string_view lacking = U"ÐðÞþ";
  if (code == U'×') return "$\\times$";
  if (code == '_') return "\\_";
  if (code == '\'') return "$'$";
  if (code < 0x80 ||
      (code >= U'À' && code <= U'ÿ' && lacking.find(code) == std::u32string_view::npos) ||
      extended.find(code) != std::u32string_view::npos)
    return std::string(bytes);
  if (code >= U'₀' && code <= U'₉') return fmt::format("$_{}$", code - U'₀');
  std::string_view greek;
  if (code >= U'α' && code <= U'ω') greek = greek_letters.at(code - U'α');
  if (code >= U'Α' && code <= U'Ω') greek = greek_capitals.at(code - U'Α');
  return greek.empty() ? fmt::format("[U+{:04X}]", std::uint32_t{code})
                       : fmt::format("$\\{}$", greek);
}

std::string latex_name(std::string_view name) {
  std::vector<std::string> characters;
  while (!name.empty()) {
    const auto [code, length] = text::first_character(name);
    characters.push_back(latex_character(code, name.substr(0, length)));
    name.remove_prefix(length);
  }
  if (characters.size() > longest_name) {
    characters.erase(characters.begin() + (longest_name / 2),
                     characters.end() - (longest_name / 2));
    characters[longest_name / 2] = "\\dots{}";
  }
  return fmt::format("\\ctcname{{{}}}", fmt::join(characters, ""));
}

std::string latex_mark(unsigned mark) {
  return mark <= latex_marks.size() ? fmt::format("$\\{}$", latex_marks.at(mark - 1))
                                    : fmt::format("$\\bullet_{{{}}}$", mark);
}

class LatexWriter {
 public:
  explicit LatexWriter(const Figure& figure) : figure_(figure) {}

  std::string write() && {
    for (const Figure::NodeId root : figure_.parts) {
      page_ += fmt::format(
          "\n\\begin{{center}}\\ctcfit{{{}:\\quad\n\\begin{{prooftree}}[label separation=0.25em]\n",
          latex_name(figure_.nodes[root].name));
      tree(figure_.nodes[root]);
      page_ += "\\end{prooftree}}\\end{center}\n";
    }
    // Spelling one may name more.
    for (std::size_t index = 0; index < named_types_.size(); ++index) {
      page_ += fmt::format("\n\\noindent$\\sigma_{{{}}} = {}$\n", index + 1,
                           spelled(named_types_[index]));
    }
    return std::move(page_);
  }

 private:
  static bool is_spelled(Type type) {
    return type.size() <= largest_type_spelled &&
           (type.is_pure() || to_string(type).size() <= longest_name);
  }

  std::string spelled(Type type) {
    std::string words;
    for (const Type parameter : type.parameters()) {
      words += fmt::format("{} \\to{}", part_text(parameter, parameter.is_function()),
                           type.size() > largest_type_spelled ? "\n" : " ");
    }
    if (type.is_function()) return words + type_text(type.result());
    return type.is_number() ? "N" : spelled_data(type);
  }

  std::string spelled_data(Type type) {
    std::vector<std::string> parts;
    if (!type.is_tuple()) parts.push_back(latex_name(declaration_of(type.declaration()).name));
    for (const Type part : type.arguments()) {
      const bool is_applied = part.is_data() && !part.arguments().empty();
      parts.push_back(part_text(
          part, part.is_function() || part.is_tuple() || (is_applied && !type.is_tuple())));
    }
    return fmt::format("{}", fmt::join(parts, type.is_tuple() ? " \\times " : "\\;"));
  }

  std::string part_text(Type type, bool is_loose) {
    return is_loose && is_spelled(type) ? "(" + spelled(type) + ")" : type_text(type);
  }

  std::string type_text(Type type) {
    if (is_spelled(type)) return spelled(type);
    const auto [entry, is_new] = type_numbers_.try_emplace(type, named_types_.size() + 1);
    if (is_new) named_types_.push_back(type);
    return fmt::format("\\sigma_{{{}}}", entry->second);
  }

  std::string sequent(const Figure::Node& node) {
    const auto& [context, result] = node.step->conclusion;
    std::vector<std::string> types;
    for (std::size_t position = 0; position < context.size(); ++position) {
      const bool is_principal = node.principal == position;
      if (!is_principal && position >= longest_context / 2 &&
          position + (longest_context / 2) < context.size()) {
        if (types.back() != "\\ldots") types.emplace_back("\\ldots");
        continue;
      }
      std::string& type = types.emplace_back(
          part_text(context[position], context.size() > 1 && context[position].is_function()));
      if (const unsigned colour = node.colours[position]; colour != 0)
        type = fmt::format("\\textcolor{{{}}}{{{}}}", latex_colours.at(colour - 1), type);
      if (is_principal) type = fmt::format("\\underline{{{}}}", type);
    }
    return fmt::format("{}{}\\Rightarrow {}", fmt::join(types, ", "), types.empty() ? "{}" : " ",
                       type_text(result));
  }

  void tree(const Figure::Node& node) {
    if (node.kind == Figure::Kind::BackEdge) {
      page_ += fmt::format("  \\hypo{{\\vdots}} \\infer1[{}]{{{}}}\n",
                           latex_mark(figure_.nodes[node.target].mark), sequent(node));
    } else if (node.kind == Figure::Kind::Reference) {
      page_ += fmt::format("  \\hypo{{{}}} \\infer[dashed]1{{{}}}\n",
                           latex_name(figure_.nodes[node.target].name), sequent(node));
    } else {
      const std::size_t count = node.lists_premisses ? list(node) : row(node);
      page_ += fmt::format("  \\infer[{}left label=\\ctcrule{{{}{}}}]{}{}{{{}}}\n",
                           node.is_run ? "double, " : "", node.rule,
                           node.constructor.empty()
                               ? ""
                               : "\\;\\mbox{\\scriptsize" + latex_name(node.constructor) + "}",
                           count < 10 ? std::to_string(count) : fmt::format("{{{}}}", count),
                           node.mark != 0 ? "[" + latex_mark(node.mark) + "]" : "", sequent(node));
    }
  }

  // These two write a step's premisses, and return how many ebproof will see.

  std::size_t row(const Figure::Node& node) {
    for (const Figure::NodeId premiss : node.premisses) tree(figure_.nodes[premiss]);
    return node.premisses.size();
  }

  std::size_t list(const Figure::Node& node) {
    page_ += "  \\hypo{\\parbox[b]{300pt}{\\centering\\small\n";
    for (std::size_t side = 0; side < node.premisses.size(); ++side) {
      if (side > longest_list && side + 1 < node.premisses.size()) continue;
      const Figure::Node& premiss = figure_.nodes[node.premisses[side]];
      page_ += side == longest_list && side + 1 < node.premisses.size()
                   ? "    \\dots\\quad\n"
                   : fmt::format("    {}:~{}\\quad\n", latex_name(premiss.arm),
                                 latex_name(figure_.nodes[premiss.target].name));
    }
    page_ += "  }}\n";
    return 1;
  }

  const Figure& figure_;
  std::string page_{macros};
  std::vector<Type> named_types_;
  std::map<Type, std::size_t> type_numbers_;
};

}  // namespace

std::string to_latex(const Figure& figure, bool is_fragment) {
  std::string trees = LatexWriter(figure).write();
  if (is_fragment) return trees;
  return fmt::format("{}{}\n\\end{{document}}\n", preamble, trees);
}

}  // namespace ctc::render
