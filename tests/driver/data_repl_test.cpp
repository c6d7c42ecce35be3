#include "support/catch.hpp"
#include "support/terminal.hpp"

namespace ctc::testing {
namespace {

Outcome session_of(const std::string& lines) {
  const Shell shell;
  shell.write("lines", lines);
  return shell.run("ctc repl <lines");
}

TEST_CASE("the REPL takes a data declaration over several lines") {
  const Outcome outcome = session_of(
      "data Tree a\n  = Leaf\n  | Node (Tree a) a (Tree a)\n\nNode Leaf [(1,\n 2)] Leaf\n"
      "def xs = 1 ::\n[2]\nxs ++ xs\n");
  CHECK(outcome.err == "");
  CHECK_THAT(outcome.out, has("Leaf : Tree a\nNode : Tree a -> a -> Tree a -> Tree a\n"
                              "Node Leaf [(1, 2)] Leaf\nxs : List N  (T_0)\n[1, 2, 1, 2]\n"));
}

TEST_CASE("the REPL gives the schemas of constructors and of size") {
  CHECK(session_of("data Two a b = Two a (b -> N)\n:t Two\n:t size\n:t []\n:t Two 1\n").out ==
        "Two : a -> (b -> N) -> Two a b\nTwo : a -> (b -> N) -> Two a b\nsize : a -> N\n"
        "[] : List a\nTwo 1 : (N -> N) -> Two N N\n");
}

TEST_CASE("the REPL shows the shape of a value that holds functions") {
  CHECK(session_of("(1 + 1, [succ, pred])\n").out ==
        "(2, [<function>, <function>]) : N * List (N -> N)\n");
}

TEST_CASE("the REPL replaces a type only if what uses it still checks") {
  const Outcome outcome = session_of(
      "data T = A | B  def T = 7  def f | A => 1 | B => 2\n"
      "data T = A | B | C\nf B\n"
      "data T = B | A\nf B + T\n"
      ":{\ndata T = C\ndef f | C => 3\n:}\nf C\nA\n");
  CHECK_THAT(outcome.err, has("no clause fits `C`") && has("unknown name `A`"));
  CHECK_THAT(outcome.out, has("\n2\nB : T\nA : T\n9\nC : T\nf : T -> N  (T_0)\n3\n"));
}

TEST_CASE("the REPL does not take a name data for a declaration") {
  const Outcome outcome = session_of(
      "def f data x = data + x\ndef x = 5\ndef data X = X * 2\ndef Y = 4\ndata Y\nf x 1\n");
  CHECK(outcome.err == "");
  CHECK_THAT(outcome.out, has("\n8\n6\n"));
}

TEST_CASE("the REPL completes constructors and types") {
  const Shell shell;
  Terminal terminal(shell, "NO_COLOR=1 exec ctc repl");
  terminal.until("ctc> ");
  terminal.type("dat\tColour = Crimson | Teal\r");
  terminal.until("\nctc> ");
  terminal.type("([Cri\t] : List Col\t)\r");
  CHECK_THAT(terminal.until("\nctc> "), has("\n[Crimson]\r"));
}

}  // namespace
}  // namespace ctc::testing
