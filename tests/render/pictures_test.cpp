// The tests with a hidden tag need outside tools; scripts/test-outside runs them.
#include <fmt/format.h>
#include <unistd.h>

#include "support/cases.hpp"
#include "support/failures.hpp"

namespace ctc::testing {
namespace {

constexpr const char* awkward_names =
    R"(-- </li><script>document.title = "run"</script> & \end{document}
def node_1' (αβ₁ 名 : N) : N = match αβ₁ with | 0 => 名 | succ x => node_1' x 名 end
def graph_é ж = node_1' ж (node_1' ж 1))";

TEST_CASE("pictures mark back-edges and threads") {
  const Shell shell;
  const std::string show = "ctc show samples/ackermann.ct --as ";
  CHECK_THAT(shell.output(show + "latex"),
             has("\\documentclass") && has("ebproof") && has("\\underline") && has("\\bullet"));
  CHECK_THAT(shell.output(show + "latex --fragment"),
             has("\\begin{prooftree}") && !has("\\begin{document}"));
  CHECK_THAT(shell.output(show + "latex --primitive"), has("{cntr}") && !has("double"));
  CHECK(shell.output(show + "html | grep -o 'class=\"back-edge\"' | wc -l") == "3\n");
  CHECK(shell.output(show + "dot | grep -c dashed") == "3\n");
  CHECK(shell.output("ctc show samples/ackermann.t --as dot | grep -c dashed || true") == "0\n");
  check_failure(shell, show + "html --fragment", 2, "--fragment goes with");
  check_failure(shell, show + "latex --calls", 2, "--calls goes with");
  check_failure(shell, "PATH=" + testing::quoted(build_folder()) + " " + show + "svg", 2,
                "install Graphviz");
}

TEST_CASE("a page keeps the source as text and lights only a bad loop") {
  const Shell shell;
  shell.write("<b>.ct", awkward_names);
  CHECK_THAT(
      shell.output("ctc show '<b>.ct' --as html --allow-partial"),
      has("graph_é") && has("&#60;script&#62;") && !has("<b>") && !has("http") && !has(" bad\""));
  CHECK_THAT(shell.output("ctc show cases/refused_two_loops.ct --as html --allow-partial"),
             has(" bad\"") && has("no progressing thread"));
}

TEST_CASE("Graphviz draws every case", "[.graphviz]") {
  const Shell shell;
  for (const Case& program : cases_with("run")) {
    for (const char* form : {"svg", "svg --calls"}) {
      INFO(program.file << " " << form);
      const Outcome outcome =
          shell.run(fmt::format("timeout 60 ctc show {} --as {}", program.file, form));
      CHECK(outcome.err == "");
      CHECK_THAT(outcome.out, has("</svg>"));
    }
  }
  shell.write("names.ct", awkward_names);
  CHECK_THAT(shell.output("ctc show names.ct --as svg --calls"),
             has(">graph_é<") && has("ж = αβ₁"));
  CHECK_THAT(shell.output("ctc lower samples/hardy.t | ctc show --as dot | dot -Tplain"),
             has("dashed"));
}

TEST_CASE("Graphviz takes labels of any length", "[.graphviz]") {
  const Shell shell;
  std::string name;
  std::string type;
  for (int count = 0; count < 9000; ++count) name += "名";
  for (int count = 0; count < 3000; ++count) type += "N -> ";
  shell.write(
      "name.ct",
      fmt::format("def {0} (x{0} : N) = match x{0} with | 0 => 0 | succ y => {0} y end", name));
  shell.write("type.ct", fmt::format("def same (f : {0}N) = f", "(" + type + "N) -> "));
  for (const std::string arguments : {"name.ct", "name.ct --calls", "type.ct"}) {
    INFO(arguments);
    const Outcome outcome =
        shell.run("ctc show --as svg " + arguments + " -o a.svg && tail -n 1 a.svg");
    CHECK(outcome.err == "");
    CHECK(outcome.out == "</svg>\n");
  }
  CHECK(shell.output("ctc show --as svg name.ct | grep -o 名 | wc -l") == "9000\n");
}

TEST_CASE("pdflatex sets every case within the page", "[.latex]") {
  const Shell shell;
  shell.write("names.ct", awkward_names);
  std::vector<std::string> commands{"ctc lower samples/hardy.t | ctc show",
                                    "ctc show samples/ackermann.ct --primitive",
                                    "ctc show --allow-partial cases/refused_two_loops.ct"};
  for (const Case& program : cases_with("run")) commands.push_back("ctc show " + program.file);
  commands.emplace_back("ctc show names.ct");
  for (const std::string& command : commands) {
    INFO(command);
    CHECK_THAT(shell.output(command + " --as latex -o a.tex && pdflatex -halt-on-error a.tex"),
               has("Output written") && !has("Overfull"));
  }
  CHECK_THAT(shell.output("pdftotext a.pdf -"), has("graph") && has("node"));

  shell.write("paper.tex", R"(\documentclass{article}\usepackage{amssymb,ebproof,graphicx,xcolor}
\begin{document}\input{one}\input{two}\end{document})");
  CHECK_THAT(shell.output("ctc show samples/swap.ct --as latex --fragment -o one.tex && "
                          "ctc show names.ct --as latex --fragment -o two.tex && "
                          "pdflatex -halt-on-error paper.tex"),
             has("Output written"));
}

/// What page_probe.js reports of a page.
std::string in_browser(const Shell& shell, const std::string& command) {
  shell.write("probe", "<script>" + source_file("tests/render/page_probe.js") + "</script>");
  // Chromium will not start as root inside its sandbox.
  return shell.output(fmt::format(
      "{} --as html | cat - probe >page.html && chromium {} --headless --disable-gpu "
      "--disable-quic --no-first-run --disable-background-networking --disable-component-update "
      "--disable-sync --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=$PWD/profile "
      "--dump-dom file://$PWD/page.html | grep '^probe:'",
      command, geteuid() == 0 ? "--no-sandbox" : ""));
}

TEST_CASE("a page answers the pointer in Chromium", "[.browser]") {
  const Shell shell;
  const std::string sound =
      "probe: folds, unfolds, lights a thread, lights a line, follows, changes theme";
  CHECK(in_browser(shell, "ctc show samples/ackermann.ct") == sound + "\n");
  CHECK(in_browser(shell, "ctc lower samples/ackermann.t | ctc show") == sound + "\n");
  CHECK(in_browser(shell, "ctc show --allow-partial cases/refused_two_loops.ct") ==
        sound + ", lights a bad loop\n");
}

}  // namespace
}  // namespace ctc::testing
