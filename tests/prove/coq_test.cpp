// Coq checks certificates, refuses damaged ones, and is of use with the rest.
#include <fmt/format.h>

#include <cstdlib>
#include <regex>
#include <sstream>
#include <thread>
#include <tuple>

#include "base/parallel.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/manual.hpp"
#include "support/random_programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

constexpr const char* coqc = "LC_ALL=C.UTF-8 timeout 500 coqc -w none -noglob";

/// The axioms that the theorems of a file's certificate rest on, or else what went wrong.
std::string axioms_for(const Shell& shell, const std::string& arguments) {
  return shell.output(fmt::format(
      R"(ctc certify {} -o C.v && sed -n 's/^Theorem \([^ ]*\) .*/@\1, /p' C.v | tr -d '\n' > names && )"
      R"sh(echo "Definition all_of_them := ($(cat names) 0). Print Assumptions all_of_them." >> C.v && )sh"
      R"({} C.v > said && sed -n 's/^\([^ ]*\)\( :.*\)\?$/\1/p' said)",
      arguments, coqc));
}

bool is_extensionality_at_most(const std::string& axioms) {
  return axioms.empty() ||
         axioms == "Axioms:\nFunctionalExtensionality.functional_extensionality_dep\n";
}

/// With CTC_TEST_PART set to n, only every n-th.
std::size_t stride() {
  const char* const part = std::getenv("CTC_TEST_PART");
  return part != nullptr ? std::stoul(part) : 1;
}

/// Whether no definition that `ctc check` lists takes a function.
bool is_first_order(const Shell& shell, const std::string& file) {
  static const std::regex function_as_argument(R"(\([^()]*->)");
  const std::string text =
      shell.output(fmt::format("ctc check {0} && ctc raise {0} | ctc check", file));
  const std::string entry = shell.output(fmt::format("ctc check {} | tail -n 1", file));
  return !std::regex_search(text, function_as_argument) && entry.ends_with("_0)\n");
}

TEST_CASE("Coq accepts the certificate of every case", "[.coq]") {
  const std::vector<Case> cases = cases_with("level");
  std::vector<std::string> axioms((cases.size() + stride() - 1) / stride());
  in_parallel(axioms.size(), std::thread::hardware_concurrency(), [&](std::size_t index) {
    axioms[index] = axioms_for(Shell(), cases[index * stride()].file);
  });
  const Shell shell;
  for (std::size_t index = 0; index < axioms.size(); ++index) {
    const std::string& file = cases[index * stride()].file;
    INFO(file << ": " << axioms[index]);
    CHECK(is_extensionality_at_most(axioms[index]));
    if (is_first_order(shell, file)) CHECK(axioms[index] == "");
  }
}

TEST_CASE("Coq accepts the certificates of programs from the textbooks", "[.coq]") {
  const std::vector<std::string> programs = recursive_programs_in("terminating.txt");
  const std::size_t step = stride() * stride();
  std::vector<std::string> axioms((programs.size() + step - 1) / step);
  in_parallel(axioms.size(), std::thread::hardware_concurrency(), [&](std::size_t index) {
    const Shell shell;
    shell.write("program.ct", programs[index * step]);
    axioms[index] = axioms_for(shell, "program.ct");
  });
  for (std::size_t index = 0; index < axioms.size(); ++index) {
    INFO(programs[index * step] << axioms[index]);
    CHECK(is_extensionality_at_most(axioms[index]));
  }
}

TEST_CASE("Coq accepts the certificates of random programs", "[.coq][certified]") {
  const Shell shell;
  CHECK(counterexample({7, 3}, [&](Choices& choices) -> std::size_t {
          const auto [text, extension] = any_random_program(choices);
          shell.write("random" + extension, text);
          if (shell.run("ctc check random" + extension).status != 0) return 0;
          const std::string axioms = axioms_for(shell, "random" + extension);
          if (!is_extensionality_at_most(axioms)) expect_same("Coq", axioms, "", text);
          return 1;
        }) == "");
}

TEST_CASE("checking leaves only the certificate behind", "[.coq]") {
  CHECK(Shell().output(
            "mkdir new && cd new && ctc certify ../samples/gcd.ct --check -o C.v && ls -A") ==
        "C.v\n");
}

TEST_CASE("Coq does not run an argument that is ignored", "[.coq]") {
  const Shell shell;
  shell.write("ignored.t",
              R"(def slow (n : N) : N = rec (2147483647 % 4) { 0 => 4 | succ _ with r => r }
def main (x : N) : N =
  rec ((let ignore = fun (f : N -> N) => 4294967296 in ignore slow) % 4) { 0 => x | succ _ with r => r + 1 }
)");
  CHECK(shell.output("timeout 60 ctc certify --level 2 --check ignored.t -o C.v") == "");
}

TEST_CASE("first-order programs need no axiom in either direction", "[.coq]") {
  const Shell shell;
  for (const char* file :
       {"samples/ackermann.t", "samples/ackermann.ct", "cases/copied_threads.ct"}) {
    INFO(file);
    CHECK(axioms_for(shell, file) == "");
  }
  CHECK_THAT(axioms_for(shell, "cases/continuations.ct"), has("functional_extensionality"));
}

TEST_CASE("Coq refuses a certificate whose T term is damaged", "[.coq]") {
  const auto [file, right, wrong] = GENERATE(table<std::string, std::string, std::string>({
      {"samples/swap.ct", "(x + y + 1) x y", "(x + y) x y"},
      {"samples/swap.ct", "plus' y_2 x'", "plus' x' y_2"},
      {"samples/gcd.ct", "(b + 1) a b", "b a b"},
      {"samples/ackermann.t", "t_rec (f 1)", "t_rec (f 0)"},
  }));
  const Shell shell;
  std::string certificate = shell.output("ctc certify " + file);
  const std::size_t place = certificate.find(right);
  REQUIRE(place < certificate.find("2. The statements"));
  shell.write("C.v", certificate.replace(place, right.size(), wrong));
  // The damaged terms are still well typed: it is a proof that fails.
  CHECK(shell.run(fmt::format("sed '/3. The proofs/q' C.v > Start.v && {} Start.v", coqc)).status ==
        0);
  CHECK(shell.run(fmt::format("{} C.v", coqc)).status == 1);
}

TEST_CASE("the program's names may hide Coq's and the certificate's own", "[.coq]") {
  const Shell shell;
  shell.write("names.ct", R"(data Proofs = Ctc | True N Proofs | Acc (N * N)
def eq | Ctc => 0 | True x1 p => x1 + eq p | Acc (pair, _) => pair
def le | 0, y => y | x + 1, y => succ (le y x)
def le_eq and = if and < 2 then eq (True and Ctc) else le_eq (and / 2)
def lemma1 | [] => 0 | cons :: x2 => le cons (le_eq cons) + lemma1 x2
)");
  CHECK(axioms_for(shell, "names.ct") == "");
}

TEST_CASE("no definition's name disturbs the library", "[.coq]") {
  const Shell shell;
  const std::string start = R"(def halve x = if x <= 2 ^ x / 100000 then 0 else halve (x / 2)
def climb x y = if 2 ^ x > y then x else climb (x + 1) y
def down x = if x < 100000 then x else down (x - 100000)
)";
  shell.write("start.ct", start + "def main x = halve x + climb x x + down x\n");
  std::istringstream words(shell.output(
      R"(for file in start.ct cases/function_list.t; do ctc certify $file; done | sed -n '/^Module Ctc/,/^End Ctc/p' | )"
      R"(grep -o "[A-Za-z][A-Za-z0-9_]*" | sed 'p; s/^..\?.\?$/IH&/' | sort -u | )"
      R"(grep -vx 'def\|derivation\|import\|fun\|let\|in\|if\|then\|else\|match\|with\|end\|rec\|succ\|S\|suc\|main')"));
  std::string definitions;
  std::string sum = "0";
  for (std::string word; words >> word;) {
    definitions += fmt::format("def {} = 1\n", word);
    sum += " + " + word;
  }
  REQUIRE(sum.size() > 2000);
  shell.write("names.ct", fmt::format("{}{}def main x' = halve x' + climb x' x' + down x' + {}\n",
                                      start, definitions, sum));
  shell.write("names.t",
              fmt::format("{}def main x' = size [succ, fun y => y + x'] + {}\n", definitions, sum));
  CHECK(shell.output("ctc certify --check names.ct -o C.v && ctc certify --check names.t -o C.v") ==
        "");
}

TEST_CASE("the manual's proofs about certified functions hold", "[.coq]") {
  const Shell shell;
  std::ignore = examples_in(source_folder() / "docs/certificates.md", shell);
  CHECK(shell.output(fmt::format(
            "ctc certify samples/swap.ct --check -o Swap.v && {0} Swap.v && {0} Addition.v",
            coqc)) == "Closed under the global context\n");
}

}  // namespace
}  // namespace ctc::testing
