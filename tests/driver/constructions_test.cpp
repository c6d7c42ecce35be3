// trace, equiv, modulus and the Turing-complete fragment.
#include <fmt/format.h>

#include "support/failures.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("trace names the rule of each step and ends in the numeral") {
  const Shell shell;
  for (const char* strategy : {"outermost", "innermost", "random", "random --seed 5"}) {
    const auto last_line = [&](const char* call) {
      return shell.output(fmt::format("ctc trace --strategy {} {} | tail -n 1", strategy, call));
    };
    CHECK(last_line("samples/ackermann.ct 1 2") == "4\n");
    CHECK(last_line("samples/ackermann.t 1 2") == "4\n");
    CHECK(last_line("samples/swap.ct 2 '1 + 1'") == "4\n");
    CHECK(last_line("cases/continuations.ct succ 1") ==
          shell.output("ctc run cases/continuations.ct succ 1"));
  }
  CHECK(shell.output("ctc trace samples/ackermann_derivation.ct 1 1 | sed '1d;$d' | cut -d' ' -f1 "
                     "| sort -u | xargs") == "cntr cond cut ex wk\n");
  const std::string random = "ctc trace samples/ackermann.ct 2 1 --strategy random --seed ";
  CHECK(shell.output(random + "1") == shell.output(random + "1"));
  CHECK(shell.output(random + "1") != shell.output(random + "2"));
}

TEST_CASE("trace stops at its bound and keeps its lines short") {
  const Shell shell;
  const Outcome outcome = shell.run("ctc trace samples/ackermann.t 3 3 --steps 5");
  CHECK(outcome.status == 3);
  CHECK(std::ranges::count(outcome.out, '\n') == 6);
  CHECK_THAT(outcome.err, has("--steps raises it"));
  CHECK(std::stoi(shell.output("ctc trace samples/ackermann.t 2 3 | wc -L")) < 200);
  check_failure(shell, "ctc trace samples/ackermann.t 1", 2, "2 arguments");
}

TEST_CASE("equiv sees through names and printing and unrolling") {
  const Shell shell;
  const std::string same = "equivalent: they unfold to the same tree\n";
  for (const char* form : {"--as derivation", "--primitive"}) {
    for (const char* file : {"samples/ackermann.t", "samples/ackermann.ct", "cases/hydra.ct"})
      CHECK(shell.output(fmt::format("ctc show {0} {1} | ctc equiv {1} -", form, file)) == same);
  }
  shell.write("once.ct", "derivation f { a : N => N by cond (z, a)  z : => N by zero }");
  const std::string twice =
      "derivation g { p : N => N by cond (z, q)  z : => N by zero  q : N => N by cond (y, p)  y : "
      "=> N by ";
  shell.write("twice.ct", twice + "zero }");
  shell.write("other.ct", twice + "num 1 }");
  CHECK(shell.output("ctc equiv once.ct twice.ct") == same);

  const Outcome outcome = shell.run("ctc equiv once.ct other.ct");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.out, has("a ~ p : N => N by cond, and on its right\n"
                              "  a ~ q : N => N by cond, and on its left\n"
                              "and then they part:\n  once.ct has z : => N by zero\n"));
  CHECK_THAT(shell.run("ctc equiv once.ct samples/swap.ct").out,
             StartsWith("different, at the root"));
  check_failure(shell, "ctc equiv - -", 2, "only one");
}

TEST_CASE("equiv takes cycles whose lengths have no common factor") {
  const Shell shell;
  for (const int length : {5003, 5009}) {
    std::string steps;
    for (int index = 0; index < length; ++index)
      steps += fmt::format("s{} : N => N by cond (z, s{})\n", index, (index + 1) % length);
    shell.write(fmt::format("{}.ct", length), "derivation f {" + steps + "z : => N by zero }");
  }
  CHECK_THAT(shell.output("ctc equiv 5003.ct 5009.ct"), StartsWith("equivalent"));
}

TEST_CASE("modulus lists the points that were queried") {
  const Shell shell;
  const std::string command = "ctc modulus samples/functional.t ";
  CHECK(shell.output(command + "'fun x => x'") ==
        "value: 51\nf 17 = 17\nf 34 = 34\nf 51 = 51\nmodulus: 52\n");
  CHECK_THAT(shell.output(command + "succ"), has("modulus: 55\n"));
  CHECK_THAT(shell.output(command + "'fun _ => 0'"), has("modulus: 35\n"));
  CHECK_THAT(shell.output(command + "'fun x => 2 * x'"), has("modulus: 205\n"));

  shell.write("lazy.t", "def main (g : N -> N -> N) n = if n then g n 7 else 3");
  CHECK(shell.output("ctc modulus lazy.t add 0") == "value: 3\nmodulus: 0\n");
  CHECK(shell.output("ctc modulus lazy.t add 2") == "value: 9\ng 2 7 = 9\nmodulus: 8\n");
  check_failure(shell, "ctc modulus samples/ackermann.t 1 1", 1, "type level 2");
}

TEST_CASE("a program that does not progress runs when that is allowed") {
  const Shell shell;
  const std::string file = " --allow-partial cases/refused_blind_search.ct";
  CHECK_THAT(shell.output("ctc check" + file), has("(CT_0"));
  for (const char* command : {"run", "run --interpret", "run -O0", "trace"})
    CHECK(shell.output(fmt::format("ctc {}{} 0 | tail -n 1", command, file)) == "7\n");
  CHECK(shell.output("ctc compile -o search" + file + " && ./search 0") == "7\n");
  CHECK(shell.output("ctc show" + file + " | ctc run --allow-partial - 0") == "7\n");
  for (const char* command : {"raise", "export --to coq"})
    check_failure(shell, fmt::format("ctc {}{}", command, file), 2, "--allow-partial");
  check_failure(shell, "ctc show --as ski" + file, 1, "progress");
}

}  // namespace
}  // namespace ctc::testing
