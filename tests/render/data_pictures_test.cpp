// The tests with a hidden tag need outside tools; scripts/test-outside runs them.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

constexpr const char* mirror_of_pairs = R"(
data Tree a = Leaf | Node (Tree a) a (Tree a)
def mirror : Tree (N * N) -> Tree (N * N)
  | Leaf => Leaf
  | Node l x r => Node (mirror r) (size l, size x) (mirror l))";

/// A `case` with a premiss for each of `count` constructors, and one more.
std::string match_of_width(int count) {
  std::string type = "data Op_é' = Stop";
  std::string clauses = "\ndef f : Op_é' -> List N | Stop => []";
  for (int index = 0; index < count; ++index) {
    type += fmt::format(" | Ω_{} Op_é'", index);
    clauses += fmt::format(" | Ω_{} r => {}f r", index, index % 2 == 0 ? "" : "1 :: ");
  }
  return type + clauses;
}

/// Ten premisses that are narrow enough for one row.
constexpr const char* ten_digits = R"(
data D = A | B | C | D | E | F | G | H | I | J
def f | A => 0 | B => 1 | C => 2 | D => 3 | E => 4 | F => 5 | G => 6 | H => 7 | I => 8 | J => 9)";

TEST_CASE("pictures name constructors and give each field's thread a colour") {
  const Shell shell;
  shell.write("mirror.ct", mirror_of_pairs);
  const std::string show = "ctc show mirror.ct --as ";
  CHECK_THAT(shell.output(show + "dot"), has(">con Node<") && has(">con ×<") && has(">size<") &&
                                             has("label=< Leaf>") && has("label=< Node progress>"));
  CHECK_THAT(shell.output(show + "dot --calls"), has(" &gt; "));
  CHECK_THAT(
      shell.output(show + "html"),
      has(R"(title="the premiss for Node"><span class="type c1" data-from="0">Tree (N × N)</span>, )"
          R"(<span class="type c0" data-from="0">N × N</span>, )"
          R"(<span class="type c2" data-from="0">Tree (N × N)</span>)"));
  CHECK_THAT(shell.output(show + "latex"),
             has(R"(\underline{\textcolor{red}{\ctcname{Tree}\;(N \times N)}})"));
  CHECK_THAT(shell.output("ctc show cases/function_list.t --as latex"),
             has(R"(\ctcname{List}\;(N \to N))") && has(R"(\ctcrule{rec})"));
}

TEST_CASE("premisses that are too many for a page are listed by name") {
  const Shell shell;
  shell.write("digits.t", ten_digits);
  shell.write("wide.ct", match_of_width(30));
  CHECK_THAT(shell.output("ctc show digits.t --as latex"), has("]{10}{") && !has("parbox"));
  CHECK_THAT(shell.output("ctc show wide.ct --as latex"),
             has(R"(\ctcname{Stop}:~\ctcname{f.1})") && has(R"(\ctcname{f.31}:\quad)"));
  CHECK(shell.output("ctc show wide.ct --as html | grep -o 'class=\"back-edge\"' | wc -l") ==
        "30\n");
}

TEST_CASE("pdflatex sets any number of premisses within the page", "[.latex]") {
  const Shell shell;
  for (const std::string& text :
       {std::string(mirror_of_pairs), std::string(ten_digits), match_of_width(300)}) {
    shell.write("a.ct", text);
    CHECK_THAT(shell.output("ctc show a.ct --as latex -o a.tex && pdflatex -halt-on-error a.tex"),
               has("Output written") && !has("Overfull"));
  }
}

TEST_CASE("Graphviz draws a case with many premisses", "[.graphviz]") {
  const Shell shell;
  shell.write("wide.ct", match_of_width(30));
  CHECK_THAT(shell.output("ctc show wide.ct --as svg"), has("Ω_29 progress") && has("con []"));
}

}  // namespace
}  // namespace ctc::testing
