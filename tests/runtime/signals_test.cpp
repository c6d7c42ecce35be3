// Signals that are sent to ctc, and to what it compiles.
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

/// Sends the signal once the command has answered a line, and is waiting for the next.
Outcome after_signal(const Shell& shell, const std::string& command, const std::string& signal) {
  return shell.run("ulimit -c 0; coproc { exec " + command + "; }; child=$COPROC_PID; " +
                   R"(echo 1 >&"${COPROC[1]}"; read -r <&"${COPROC[0]}"; kill -)" + signal +
                   " $child; wait $child");
}

TEST_CASE("a signal inside ctc is status 70 with a request to report it") {
  const Shell shell;
  for (const char* signal : {"SEGV", "ABRT", "BUS", "FPE", "ILL"}) {
    INFO(signal);
    const Outcome outcome = after_signal(shell, "ctc run samples/factorial.t", signal);
    CHECK(outcome.status == 70);
    CHECK_THAT(outcome.err, has("internal error") && has("please report it"));
  }
}

TEST_CASE("a compiled program dies of a SIGSEGV that it is sent") {
  const Shell shell;
  REQUIRE(shell.output("ctc compile samples/factorial.t") == "");
  CHECK(after_signal(shell, "./factorial", "SEGV").status == 128 + 11);
}

}  // namespace
}  // namespace ctc::testing
