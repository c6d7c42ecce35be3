#include <csignal>
#include <sstream>

#include "support/catch.hpp"
#include "support/failures.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("check lists the file's own definitions") {
  const Shell shell;
  CHECK(shell.output("ctc check samples/ackermann.t") ==
        "iterate : (N -> N) -> N -> N  (T_0)\nack : N -> N -> N  (T_1)\n");
  CHECK(shell.output("ctc check samples/primes.ct") == "count_primes : N -> N  (CT_1)\n");
  CHECK_THAT(shell.output("ctc check samples/numerals.t"),
             StartsWith("two : (a -> a) -> a -> a  (T_0)\n"));
  CHECK(shell.output("ctc check /dev/null") == "");
}

TEST_CASE("check explains each recursive group of the file") {
  const Shell shell;
  shell.write("two.ct",
              "def ack | 0, y => y + 1 | x + 1, 0 => ack x 1\n"
              "  | x + 1, y + 1 => ack x (ack (x + 1) y)\n"
              "def ping | 0, _ => 0 | a + 1, b => pong b a\n"
              "def pong c d = ping c d\n"
              "def main = 0\n");
  CHECK_THAT(shell.output("ctc check --explain two.ct"),
             has("main : N  (CT_0)\n\n"
                 "ack terminates:\n"
                 "  x never grows, and falls on\n"
                 "    ack -> ack  at two.ct:1:39\n"
                 "    ack -> ack  at two.ct:2:21\n"
                 "    on the other calls, y never grows, and falls on\n"
                 "      ack -> ack  at two.ct:2:28\n\n"
                 "ping, pong terminate:\n"
                 "  [a + b in ping; c + d in pong] never grows, and falls on\n"
                 "    ping -> pong  at two.ct:3:36\n"));
  CHECK_THAT(shell.output("ctc check --explain cases/copied_threads.ct"),
             has("unfolded into 3 states"));
  CHECK_THAT(shell.output("ctc check --explain samples/factorial.t"), has("no cycle"));
  check_failure(shell, "ctc raise --allow-partial cases/refused_blind_search.ct", 2,
                "--allow-partial");
  check_failure(shell, "ctc raise --budget 150 cases/copied_threads.ct", 3,
                "unfolding passed its limit");
}

TEST_CASE("the extension decides the system and otherwise the contents do") {
  const Shell shell;
  CHECK_THAT(shell.output("ctc check < samples/ackermann.t"), has("(T_1)"));
  CHECK_THAT(shell.output("ctc check - < samples/ackermann.ct"), has("(CT_0)"));
  CHECK_THAT(shell.output("cp samples/ackermann_derivation.ct a.txt; ctc check a.txt"),
             has("(CT_0)"));
  CHECK_THAT(shell.output("cp samples/factorial.t A.CT; ctc check A.CT"), has("(CT_0)"));
  check_failure(shell, "cp samples/ackermann.ct A.T; ctc check A.T", 1, "cycle");
  CHECK(shell.output(
            "echo 'def f n = if n then 5 else 6' | ctc lower --derivation | ctc run - 0") == "6\n");
  CHECK(shell.output("ctc lower samples/ackermann.t --level 0 | ctc run - 2 3") == "9\n");
}

TEST_CASE("imports are relative to the importing file") {
  const Shell shell;
  shell.write("lib/base.t", "def ten = 10 def main = 0 def clash = 1");
  shell.write("lib/my façade.t", "import \"base.t\" def twenty = ten + ten");
  shell.write("lib/other.t", "def clash = 2");
  shell.write("main.t",
              "def last = twenty + ten import \"lib/my façade.t\" import \"lib/../lib/base.t\" "
              "import \"lib/other.t\"");
  CHECK(shell.output("ctc run main.t") == "30\n");
  CHECK(shell.output("ctc run main.t --entry twenty") == "20\n");
  check_failure(shell, "echo 'def c = clash' >> main.t; ctc check main.t", 1,
                "more than one import");

  shell.write("bad.t", "import \"samples/swap.ct\"");
  check_failure(shell, "ctc check bad.t", 1, "bad.t:1:8: error: a .t file imports only T");
  shell.write("lost.t", "import \"nowhere.t\"");
  check_failure(shell, "ctc check lost.t", 2, "lost.t:1:8: error: cannot read nowhere.t");
  shell.write("a.t", "import \"b.t\"");
  shell.write("b.t", "import \"a.t\"");
  check_failure(shell, "ctc check a.t", 1, "cycle of imports");
}

TEST_CASE("a translation has the entry that was asked for") {
  const Shell shell;
  shell.write("two.t", "def other n = main n + main n  def main n = rec 0 (fun k r => r + k) n");
  CHECK(shell.output("ctc lower two.t --entry other | ctc run - 4") == "12\n");
  CHECK(shell.output("ctc normalize two.t --entry other | ctc run - 4") == "12\n");
  CHECK(shell.output("ctc lower two.t --entry max | ctc run - 4 9") == "9\n");
  check_failure(shell, "ctc run two.t --entry third 1", 2, "no definition `third`");
}

TEST_CASE("run takes closed terms and lines of numerals") {
  const Shell shell;
  for (const std::string run : {"ctc run ", "ctc run --interpret "}) {
    CHECK(shell.output(run + "samples/functional.t 'fun x => x * 2'") == "408\n");
    CHECK(shell.output(run + "samples/ackermann.t --entry iterate 'ack 1' '1 + 2'") == "9\n");
    CHECK(shell.output("printf '2 3\\n3 3\\n' | " + run + "samples/ackermann.t") == "9\n61\n");
    check_failure(shell, run + "samples/ackermann.t 1", 2, "takes 2 arguments, not 1");
    check_failure(shell, run + "samples/functional.t", 2, "takes 1 argument, not 0");
    check_failure(shell, run + "samples/functional.t 3", 2,
                  "<argument 1>:1:1: error: this argument has type `N`");
    check_failure(shell, run + "samples/ackermann.t 1 x", 2,
                  "<argument 2>:1:1: error: unknown name `x`");
    check_failure(shell, run + "samples/ackermann.t 1 -1", 2, "error");
    CHECK(shell.output(run + "--allow-partial cases/refused_blind_search.ct 0") == "7\n");
  }
}

TEST_CASE("compile emits each kind of output at each level") {
  const Shell shell;
  for (const std::string level : {"-O0", "-O1", "-O2", "-O3"}) {
    CHECK(shell.output("ctc compile samples/ackermann.t -o ack " + level + " && ./ack 3 3") ==
          "61\n");
  }
  CHECK(shell.output(
            "ctc compile samples/ackermann.t --emit obj && cc ackermann.o -lgmp && ./a.out 2 3") ==
        "9\n");
  CHECK(shell.output("ctc compile samples/ackermann.t --emit asm && "
                     "cc ackermann.s \"$(dirname \"$(command -v ctc)\")/ctc_runtime.o\" -lgmp && "
                     "./a.out 2 3") == "9\n");
  CHECK_THAT(shell.output("ctc compile samples/ackermann.t --emit llvm -o -"),
             has("define") && has("@main("));
  check_failure(shell, "ctc compile samples/functional.t", 1, "takes numbers only");
  check_failure(shell, "CC=no-such-compiler ctc compile samples/swap.ct", 2,
                "cannot start `no-such-compiler`");
}

TEST_CASE("the optimiser's passes can be listed and dumped and left out") {
  const Shell shell;
  std::istringstream listing(shell.output("ctc compile --list-passes"));
  int optional = 0;
  for (std::string line; std::getline(listing, line);) {
    const std::string name = line.substr(0, line.find(' '));
    const std::string run = "ctc run cases/continuations.ct 'fun x => x * 2' 5 ";
    const Outcome dumped = shell.run(run + "--dump-after " + name);
    CHECK(dumped.out == "16\n");
    CHECK_THAT(dumped.err, StartsWith("-- after " + name + "\n") && has("fib"));
    const Outcome without = shell.run(run + "--disable-pass " + name + " --dump-after " + name);
    if (line.ends_with("(always runs)")) {
      CHECK(without.status == 2);
      continue;
    }
    ++optional;
    CHECK(without.out + without.err == "16\n");
  }
  CHECK(optional >= 8);
}

TEST_CASE("remarks say what was summarised and what remains") {
  const Shell shell;
  const auto remarks = [&](const std::string& arguments) {
    return shell.run("ctc compile --remarks " + arguments).err;
  };
  CHECK_THAT(remarks("cases/arithmetic.t"), has("arithmetic.t:10:5: note: `times` is summarised"));
  CHECK(remarks("--no-closed-forms cases/arithmetic.t").find("summarised") == std::string::npos);
  CHECK_THAT(remarks("samples/ackermann.ct"),
             has("`ack` is summarised where its argument 1 is below 4"));
  CHECK_THAT(remarks("cases/shared_work.t"), has("makes a closure") && has("makes a thunk"));
  CHECK(shell.output("ctc run samples/ackermann.t 4 2 | wc -c") == "19730\n");
}

TEST_CASE("a definition may have a name that C or LLVM uses") {
  const Shell shell;
  shell.write("names.ct",
              "def malloc | 0 => 1 | n + 1 => ctc_add n + malloc n  def ctc_add | 0 => 2 | n + 1 "
              "=> malloc n\n"
              "def α' n = malloc n");
  CHECK(shell.output("ctc compile -O0 names.ct && ./names 4") ==
        shell.output("ctc run --interpret names.ct 4"));
}

TEST_CASE("an output is written whole or not at all") {
  const Shell shell;
  shell.write("out/old", "precious");
  check_failure(shell, "ctc lower samples/hardy.t --level 0 -o out/old", 1, "cannot lower");
  check_failure(shell, "CC=false ctc compile samples/swap.ct -o out/old", 2, "could not link");
  check_failure(shell, "ulimit -f 1; ctc lower cases/doubling_chain.t -o out/old", 2,
                "cannot write out/old");
  CHECK(shell.output("ls -A out; cat out/old") == "old\nprecious");
  check_failure(shell, "ctc lower samples/hardy.t -o missing/new", 2, "cannot write missing/new");
  check_failure(shell, "ctc lower samples/hardy.t >/dev/full", 2, "cannot write");
  check_failure(shell, "cp samples/hardy.t in.t; ctc lower in.t -o ./in.t", 2,
                "is one of the inputs");
  CHECK(shell.output("ctc lower samples/hardy.t -o /dev/null; test -c /dev/null") == "");
}

TEST_CASE("an output that names a descriptor is added to") {
  const Shell shell;
  const std::string lowered = shell.output("ctc lower samples/hardy.t");
  REQUIRE(shell.output("mkdir links && ln -s /dev/fd links/all && ln -s all/1 links/one") == "");
  for (const std::string output :
       {"/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/7 7>>log", "/proc/self/fd/1 >>log",
        "/proc/thread-self/fd/1 >>log", "links/one >>log", "/proc/$$/fd/8"}) {
    INFO(output);
    CHECK(shell.output("echo old >log; exec 8>>log; ctc lower samples/hardy.t -o " + output +
                       " && cat log") == "old\n" + lowered);
  }
  CHECK(shell.output("echo before; ctc lower samples/hardy.t -o /dev/stdout; echo after") ==
        "before\n" + lowered + "after\n");
  CHECK(shell.output("ctc compile samples/swap.ct -o /dev/stdout >plus && ./plus 1 2") == "3\n");
  check_failure(shell, "echo old >log; ctc lower samples/hardy.t -o /dev/stdin <log", 2,
                "cannot write /dev/stdin");
  CHECK(shell.output("cat log") == "old\n");
  check_failure(shell, "ctc lower samples/hardy.t -o /dev/fd/9 9>&-", 2, "cannot write /dev/fd/9");
  check_failure(shell, "cp samples/hardy.t in.t; ctc lower in.t -o /dev/stdout >>in.t", 2,
                "is one of the inputs");
}

TEST_CASE("an output that is a link is followed even if it dangles") {
  const Shell shell;
  const std::string lower = "ctc lower samples/hardy.t -o ";
  REQUIRE(shell.output("mkdir a b && ln -s a/next first && ln -s ../b/new a/next && "
                       "ln -s loop loop && ln -s missing/file lost") == "");
  CHECK(shell.output(lower + "first && cat b/new") == shell.output(lower + "-"));
  CHECK(shell.output("echo old >b/new && " + lower + "first && cat b/new") ==
        shell.output(lower + "-"));
  check_failure(shell, lower + "loop", 2, "cannot write loop");
  check_failure(shell, lower + "lost", 2, "cannot write lost");
  CHECK(shell.output("readlink first a/next loop lost") ==
        "a/next\n../b/new\nloop\nmissing/file\n");
}

TEST_CASE("help that cannot be written is an error") {
  const Shell shell;
  for (const std::string request : {"--help", "--version", "run --list-passes", "lower --help"})
    check_failure(shell, "ctc " + request + " >/dev/full", 2, "cannot write to standard output");
}

TEST_CASE("every word of a command arrives as it was typed") {
  const Shell shell;
  for (const std::string word :
       {"[]", "[1]", "[1,2]", "[[1]]", "{}", "%%", "++", ",", "", "a\x01"}) {
    INFO(word);
    for (const std::string command : {"run", "trace"}) {
      check_failure(shell, "ctc " + command + " samples/swap.ct 2 '" + word + "' 3", 2,
                    "takes 2 arguments, not 3");
    }
    check_failure(shell, "ctc check samples/swap.ct '" + word + "'", 2, "not expected");
    check_failure(shell, "ctc run samples/swap.ct --entry='" + word + "' plus 1 2", 2,
                  "no definition `" + word.substr(0, word.find('\x01')));
    if (word.empty()) continue;
    CHECK(shell.output("w='" + word +
                       R"('; ctc lower samples/swap.ct -o "$w" && test -s "$w" && )"
                       R"(ctc run "$w" 1 2 && ctc equiv "$w" "$w" >&2)") == "3\n");
  }
  check_failure(shell, "ctc run samples/swap.ct 1 '[2]'", 2, "| [2]\n");
  check_failure(shell, "ctc run samples/swap.ct --disable-pass , words 1 2", 2, "--disable-pass");
  check_failure(shell, "ctc lower samples/swap.ct -o ''", 2, "name of the file is empty");
}

TEST_CASE("a tool's failure is seen even if SIGCHLD was ignored") {
  const Shell shell;
  shell.write("linker", "#!/bin/sh\necho half >\"$2\"; exit 1\n");
  const std::string compile = "env --ignore-signal=CHLD ctc compile samples/swap.ct";
  check_failure(shell, "chmod +x linker; CC=./linker " + compile, 2, "could not link");
  CHECK(shell.output("test ! -e swap && " + compile + " && ./swap 1 2") == "3\n");
}

TEST_CASE("a path may have spaces and accents and a leading dash") {
  const Shell shell;
  for (const std::string name : {"my résumé.ct", "-a.ct", "--help.ct", "$(a);b.ct"}) {
    shell.write(name, "def f x = x + 1");
    const std::string path = testing::quoted(std::filesystem::path(name));
    CHECK(shell.output("ctc run " + path + " 1") == "2\n");
    CHECK(shell.output("ctc compile -- " + path + " && ./" + path.substr(0, path.size() - 4) +
                       "' 2") == "3\n");
  }
}

TEST_CASE("an interrupted command leaves its output alone and no temporary file") {
  const Shell shell;
  shell.write("out/old", "precious");
  shell.write("linker", "#!/bin/sh\ntouch \"$TMPDIR/litter\"; kill -TERM $PPID; exec sleep 600\n");
  const Outcome outcome = shell.run(
      "chmod +x linker; mkdir tmp; TMPDIR=tmp CC=./linker ctc compile samples/swap.ct -o out/old");
  CHECK(outcome.status == 128 + SIGTERM);
  CHECK(shell.output("ls -A tmp; ls -A out; cat out/old") == "old\nprecious");
}

TEST_CASE("a reader that leaves ends a command quietly") {
  const Outcome outcome = Shell().run(
      "echo 'def f = 2 ^ 999999' | ctc run | head -c 1; echo 'def f = 1000 + 1000000' | ctc show "
      "--primitive | true");
  CHECK(outcome.status == 0);
  CHECK(outcome.out + outcome.err == "4");
}

TEST_CASE("the same input gives the same bytes") {
  const Shell shell;
  for (const std::string command :
       {"compile", "compile --emit obj", "compile --emit llvm", "compile --emit lib", "lower",
        "raise", "show --as html", "export --to coq"}) {
    INFO(command);
    CHECK(shell.output("for copy in a b; do mkdir -p $copy; (cd $copy; ctc " + command +
                       " ../cases/copied_threads.ct -o result); done; diff -r a b") == "");
  }
}

TEST_CASE("code is for any processor unless it is asked to be for this one") {
  const Shell shell;
  const std::string command = "ctc compile samples/gcd.ct --emit llvm -o -";
  CHECK_THAT(shell.output(command), !has("+avx"));
  CHECK(shell.output(command) != shell.output(command + " --cpu native"));
  CHECK(shell.output("ctc compile samples/gcd.ct --cpu native && ./gcd 12 18") == "6\n");
}

TEST_CASE("wrong usage has status 2") {
  const Shell shell;
  for (const std::string arguments :
       {"", "frobnicate", "check --frobnicate", "check nowhere.t", "check samples",
        "check samples/swap.ct extra", "compile samples/swap.ct -O4",
        "compile samples/swap.ct --emit wasm", "lower samples/hardy.t --level -1",
        "lower samples/hardy.t --level 99999999999999999999", "show samples/swap.ct --as poem",
        "run samples/swap.ct 1 2 --stack 0"}) {
    check_failure(shell, "ctc " + arguments, 2, "ctc");
  }
  check_failure(shell, "ctc normalise", 2, "did you mean `normalize`?");
  CHECK_THAT(shell.output("ctc --help"), has("lower"));
  CHECK_THAT(shell.output("ctc lower --help"), has("--level"));
}

}  // namespace
}  // namespace ctc::testing
