// What `ctc certify` writes and says. coq_test.cpp has Coq read it.
#include <fmt/format.h>

#include <regex>

#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/random_programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

std::string statements_of(const Shell& shell, const std::string& arguments) {
  return shell.output(fmt::format(
      "ctc certify {} > C.v && sed '/3. The proofs/q' C.v | tr -s ' \\n' ' '", arguments));
}

TEST_CASE("every accepted case has a certificate that starts with its export and assumes nothing") {
  const Shell shell;
  const std::regex assumption(
      R"(\b(Axiom|Admitted|admit|Parameter|Hypothesis|Variable|Conjecture)s?\b)");
  for (const Case& accepted : cases_with("level")) {
    INFO(accepted.file);
    const Outcome certified = shell.run("ctc certify " + accepted.file);
    CHECK(certified.status == 0);
    const std::string exported =
        shell.output("ctc export --to coq " + accepted.file + " | tail -n +2");
    CHECK(certified.out.find(exported) < certified.out.find("2. The statements"));
    CHECK(shell.run("ctc certify " + accepted.file).out == certified.out);
    CHECK(!std::regex_search(certified.out, assumption));
  }
}

TEST_CASE("programs from the textbooks have certificates") {
  const Shell shell;
  for (const std::string& text : recursive_programs_in("terminating.txt")) {
    INFO(text);
    shell.write("program.ct", text);
    CHECK(shell.output("ctc certify program.ct -o C.v") == "");
  }
}

TEST_CASE("printed derivations and translations have certificates too") {
  const Shell shell;
  for (const Case& accepted : cases_with("level")) {
    INFO(accepted.file);
    const std::string other = accepted.extension == ".t" ? "lower --derivation" : "show";
    CHECK(shell.output(
              fmt::format("exec 2> notes; ctc {} {} -o steps.ct && ctc certify steps.ct -o C.v && "
                          "ctc raise steps.ct -o raised.t && ctc certify raised.t -o C.v",
                          other, accepted.file)) == "");
  }
}

TEST_CASE("random programs have certificates", "[random]") {
  const Shell shell;
  CHECK(counterexample({120, 80}, [&](Choices& choices) -> std::size_t {
          const auto [text, extension] = any_random_program(choices);
          shell.write("random" + extension, text);
          const Outcome outcome = shell.run("ctc certify -o C.v random" + extension);
          if (outcome.status != 0 && shell.run("ctc check random" + extension).status != 0)
            return 0;
          if (outcome.status != 0) expect_same("certify", outcome.err, "", text);
          return 1;
        }) == "");
}

TEST_CASE("a certificate states the source's equations, their one solution and induction") {
  const Shell shell;
  const std::string swap = statements_of(shell, "samples/swap.ct");
  CHECK_THAT(swap, has("forall (x : nat) (y : nat), plus x y = match x with | O => y | S x' => S "
                       "(plus y x') end."));
  CHECK_THAT(swap, has("S (plus' y x') end) -> forall (x : nat) (y : nat), plus x y = plus' x y."));
  CHECK_THAT(
      swap,
      has("(forall (y : nat), P 0 y) -> (forall (x : nat) (y : nat), P y x -> P (S x) y) ->"));

  // There are no ghosts in it, and a call through a helper is as it was written.
  CHECK_THAT(statements_of(shell, "samples/gcd.ct"), has("gcd b (t_mod a b)"));
  CHECK_THAT(statements_of(shell, "samples/gcd.ct"), has("b <> 0 -> P b (t_mod a b) -> P a b"));
  shell.write("rose.ct",
              "data Rose = Rose N (List Rose)\ndef total | Rose x ts => x + sum (map total ts)\n");
  CHECK_THAT(statements_of(shell, "rose.ct"), has("x' + sum (map total ts')"));
}

TEST_CASE("a definition with no term of its own is a parameter of the statements") {
  const Shell shell;
  CHECK_THAT(statements_of(shell, "samples/ackermann.t"),
             has("ack_eq_statement (iterate_2 : nat -> nat -> nat) :"));
  CHECK_THAT(shell.output("cat C.v"),
             has("Theorem ack_eq : spelled_out (ack_eq_statement iterate_2)."));
}

TEST_CASE("a local function's equation has only the preconditions that it needs") {
  const Shell shell;
  shell.write("fact.ct",
              "def fact n = let rec go i acc = if i != n + 1 then go (i + 1) (acc * i) else acc in "
              "go 1 1\n");
  CHECK_THAT(statements_of(shell, "fact.ct"),
             has("(acc : nat), t_le i (n + 1) <> 0 -> go n i acc ="));
}

TEST_CASE("certify lowers to the level that is asked for") {
  const Shell shell;
  CHECK_THAT(statements_of(shell, "samples/ackermann.t --level 1"),
             has("(f : nat -> nat) (y : nat), iterate f y ="));
  CHECK(shell.run("ctc certify samples/hardy.t --level 0").status == 1);
  CHECK(shell.run("ctc certify samples/swap.ct --level 0").status == 0);
  CHECK(shell.run("ctc certify samples/quicksort.ct --level 0").status == 1);
}

TEST_CASE("past its budget certify writes nothing") {
  const Shell shell;
  const Outcome outcome = shell.run("ctc certify samples/goodstein.ct --budget 2500 -o C.v");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, has("certifying passed its limit"));
  CHECK(shell.run("test -e C.v").status == 1);
}

TEST_CASE("there is no certificate that Coq could not finish for want of sharing") {
  const Shell shell;
  std::string text = "def main x0 =\n";
  for (int index = 0; index < 40; ++index)
    text += fmt::format("  let x{1} = x{0} * x{0} in\n", index, index + 1);
  shell.write("lets.t", text + "  x40\n");
  const Outcome outcome = shell.run("ctc certify lets.t");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err,
             has("lets.t:1:5: error: cannot certify `main`: Coq writes out each `let`"));
}

TEST_CASE("checking finds coqc or rocq and follows its verdict") {
  const Shell shell;
  const std::string command =
      "c=$(command -v ctc); PATH=$PWD/bin \"$c\" certify samples/swap.ct --check -o C.v";
  const Outcome neither = shell.run("mkdir bin; " + command);
  CHECK(neither.status == 2);
  CHECK_THAT(neither.err, has("install Coq"));

  shell.write("bin/rocq", "#!/bin/sh\n[ \"$1\" = compile ]\n");
  CHECK(shell.run("chmod +x bin/rocq; " + command + " && test -s C.v").status == 0);

  shell.write("bin/coqc", "#!/bin/sh\nexit 1\n");
  CHECK(shell.run("rm C.v; chmod +x bin/coqc; " + command).status == 1);
  CHECK(shell.run("test -e C.v").status == 1);
}

}  // namespace
}  // namespace ctc::testing
