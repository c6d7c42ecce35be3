#include "support/terminal.hpp"

#include "support/catch.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("messages have colour only on a terminal that wants it") {
  const Shell shell;
  const std::string command = "ctc check cases/refused_rule.ct";
  CHECK_THAT(Terminal(shell, command).rest(), has("\033[1;31merror:\033[0m"));
  CHECK_THAT(Terminal(shell, "NO_COLOR= " + command).rest(), has("\033["));
  for (const std::string& plain :
       {Terminal(shell, "NO_COLOR=1 " + command).rest(),
        Terminal(shell, "TERM=dumb " + command).rest(), shell.run(command).err}) {
    CHECK_THAT(plain, has("refused_rule.ct:5:3: error: ") && !has("\033"));
  }
}

TEST_CASE("long work shows on a terminal") {
  const Shell shell;
  shell.write("forever.ct", "def f x = f x");
  CHECK_THAT(Terminal(shell, "ctc run --allow-partial --interpret forever.ct 1").until("running, "),
             has("\rctc: running, "));
}

}  // namespace
}  // namespace ctc::testing
