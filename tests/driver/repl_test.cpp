#include "support/catch.hpp"
#include "support/terminal.hpp"

namespace ctc::testing {
namespace {

/// A session on a terminal, waiting at its prompt.
class Prompt {
 public:
  explicit Prompt(const Shell& shell, const std::string& file = "")
      : terminal(shell, "NO_COLOR=1 exec ctc repl " + file) {
    terminal.until("ctc> ");
  }

  /// What is shown after the keys, up to the next prompt.
  std::string after(const std::string& keys, const std::string& prompt = "ctc> ") {
    terminal.type(keys);
    return terminal.until("\n" + prompt);
  }

  Terminal terminal;
};

TEST_CASE("the REPL takes definitions over several lines and keeps them after an error") {
  const Shell shell;
  Prompt prompt(shell);
  prompt.after("def plus\r", "...> ");
  prompt.after("| 0, y => y\r", "...> ");
  prompt.after("| succ x, y => succ (plus y x)\r", "...> ");
  CHECK_THAT(prompt.after("\r"), has("plus : N -> N -> N  (CT_0)"));
  CHECK_THAT(prompt.after("def plus x y = plus y x\r"), has("error: ") && has("progress"));
  CHECK_THAT(prompt.after("plsu 1 2\r"), has("<input>:1:1: error: ") && has("`plus`"));
  CHECK_THAT(prompt.after("(λn. plus n n) 21\r"), has("\n42\r"));
  prompt.terminal.type("\x04");
  CHECK_THAT(prompt.terminal.rest(), !has("error"));
}

TEST_CASE("the REPL edits and completes lines and remembers them") {
  const Shell shell;
  {
    Prompt prompt(shell);
    CHECK_THAT(prompt.after(":loa\tsamples/fib\t\r"), has("fibonacci : N -> N"));
    CHECK_THAT(prompt.after("fibo\t10\r"), has("\n55\r"));
    CHECK_THAT(prompt.after("\033[A\177\177"
                            "12\001"
                            "1 + \r"),
               has("\n145\r"));
  }
  CHECK_THAT(Prompt(shell, "samples/fibonacci.t").after("\033[A\r"), has("\n145\r"));
}

TEST_CASE("Ctrl-C returns to the REPL's prompt with the definitions kept") {
  const Shell shell;
  Prompt prompt(shell);
  prompt.after("def spin n = rec 1 (fun k r => (r * r + k) % 1000003) n\r");
  prompt.terminal.type("spin 1000000000000000\r");
  CHECK_THAT(prompt.terminal.until("running, "), has("running, "));
  CHECK_THAT(prompt.after("\x03"), has("interrupted"));
  prompt.after("def unfinished =\r", "...> ");
  prompt.after("half a line\x03");
  CHECK_THAT(prompt.after("spin 3\r"), has("\n6\r"));
}

TEST_CASE("the REPL reads a file again only when it is asked to") {
  const Shell shell;
  shell.write("file.t", "def answer = 1");
  Prompt prompt(shell, "file.t");
  shell.write("file.t", "def answer = ");
  CHECK_THAT(prompt.after(":reload\r"), has("file.t:1:"));
  shell.write("file.t", "def answer = 2");
  CHECK_THAT(prompt.after("answer\r"), has("\n1\r"));
  prompt.after(":r\r");
  CHECK_THAT(prompt.after("answer\r"), has("\n2\r"));
}

TEST_CASE("the REPL's commands answer through a pipe") {
  const Shell shell;
  const auto answer = [&](const std::string& file, const std::string& lines) {
    shell.write("lines", lines);
    return shell.output("ctc repl samples/" + file + " <lines 2>&1");
  };
  CHECK_THAT(
      answer("ackermann.t", ":type ack 1\n:level ack\n:t iter\nack\n"),
      has("ack 1 : N -> N\nT_1\niter : (a -> a) -> N -> a -> a\n<function> : N -> N -> N\n"));
  CHECK_THAT(answer("ackermann.t", ":lower ack"), has("| succ x, y => iterate x y"));
  CHECK_THAT(answer("ackermann.ct", ":raise ack"), has("The measure of ack: x, then y."));
  CHECK_THAT(answer("ackermann.ct", ":trace ack 1 1"), has("\ncond ") && has("\n3\n"));
  CHECK_THAT(answer("swap.ct", ":help\n:levle 1\n:quit\n7"),
             has(":reload") && has("`:level`") && !has("\n7\n"));
  CHECK_THAT(answer("swap.ct",
                    ":{\ndef even | 0 => 1 | n + 1 => odd n\n"
                    "def odd | 0 => 0 | n + 1 => even n\n:}\nodd 7"),
             has("(CT_0)\n1\n"));
}

TEST_CASE("the REPL draws its line again at each new width") {
  const Shell shell;
  Prompt prompt(shell);
  const std::string digits = "123456789012345678901234567890";
  prompt.terminal.type(digits);
  prompt.terminal.until(digits);
  // Going to the start of the line takes a step up only where the line is wrapped.
  for (const int columns : {20, 100, 24, 80}) {
    INFO(columns);
    prompt.terminal.resize(static_cast<unsigned short>(columns));
    REQUIRE_THAT(prompt.terminal.until("ctc> "), has("\r\033[Jctc> "));
    prompt.terminal.type("\001\005 + 0");
    CHECK((prompt.terminal.until(" + 0").find("\033[A") != std::string::npos) == (columns < 30));
    prompt.terminal.type("\177\177\177\177\014");
    prompt.terminal.until("\033[2Jctc> ");
  }
  CHECK_THAT(prompt.after("\r"), has("\n" + digits + "\r"));
}

TEST_CASE("the REPL goes on editing after each Ctrl-Z") {
  const Shell shell;
  Terminal terminal(shell, "PS1='shell: ' NO_COLOR=1 exec bash --norc -i");
  terminal.until("shell: ");
  terminal.type("ctc repl\r");
  terminal.until("ctc> ");
  std::string line;
  for (const char* digit : {"1", "2", "3"}) {
    terminal.type(digit);
    terminal.until(digit);
    terminal.type("\x1a");
    REQUIRE_THAT(terminal.until("shell: "), has("Stopped"));
    terminal.type("fg\r");
    line += digit;
    REQUIRE_THAT(terminal.until("ctc> " + line), has("ctc> " + line));
  }
  terminal.type(
      "\001"
      "2 * \r");
  CHECK_THAT(terminal.until("\nctc> "), has("\n246\r"));
}

TEST_CASE("the REPL keeps no refused definition even if SIGCHLD was ignored") {
  const Shell shell;
  shell.write("lines", "def f x = x + 1\n:{\ndef f x = f x\n:}\n:level f\nf 1\n");
  const Outcome outcome = shell.run("env --ignore-signal=CHLD ctc repl <lines");
  CHECK_THAT(outcome.err, has("progress"));
  CHECK_THAT(outcome.out, has("T_0\n2\n"));
}

}  // namespace
}  // namespace ctc::testing
