// The tests with a hidden tag need outside tools; scripts/test-outside runs them.
#include <fmt/format.h>

#include <array>

#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

/// The entry of a file, and what it gives.
struct Claim {
  std::string file;
  std::string entry;
  std::vector<Answer> answers;
  bool is_pair = false;
};

bool is_number(const Answer& answer) {
  return answer.value.find_first_not_of("0123456789") == std::string::npos;
}

constexpr const char* names_reserved_elsewhere = R"(
def fix forall = forall + 1
def data where Set = fix where * Set
def Type (nat_ O : N) = match O with | 0 => nat_ | succ left => data left nat_ end
def t_rec zero = rec zero (fun nil tt => tt + nil) 3
def _ℕ₁' x_ _y a__b = let x_ = x_ + _y in let x_ = x_ * 2 in x_ + a__b
def 名 (ä Ω : N) = Type ä Ω + t_rec ä
def Nat_ P = P - 1
def main class = 名 class 3 + _ℕ₁' 1 2 3 + Nat_ 5 / 2
)";

constexpr const char* names_of_other_kinds = R"(
def eta_equality x = x + 1
def no_eta_equality x = eta_equality x + 1
def Set1 Prop1 = no_eta_equality Prop1 + 1
def Set₁ x = Set1 x + 1
def Prop02 x = Set₁ x + 1
def ՠ ࡰ = Prop02 ࡰ + 1
def aࡰ ῼ = ՠ ῼ + 1
def mod x = aࡰ x % 100
def unused n = rec (fun (f : N -> N) => 1) (fun _ r => r) n (fun x => succ x)
def main x = mod x + unused x
)";

/// Every operation on 0, 1, 2 and 5, against the evaluator.
Claim claim_of_operations(const Shell& shell) {
  const std::array operations{"x - y",  "x / y",  "x % y",   "x ^ y",   "x == y", "x != y",
                              "x < y",  "x <= y", "x > y",   "x >= y",  "x && y", "x || y",
                              "pred x", "not x",  "min x y", "max x y", "x + y",  "x * y"};
  std::string text = "def main x y";
  for (std::size_t index = 0; index < operations.size(); ++index)
    text += fmt::format(" | {} => {}", index, operations.at(index));
  shell.write("operations.t", text += " | _ => 0");
  const core::Program program = checked(text).program;
  Claim claim{"operations.t", "main", {}};
  for (unsigned which = 0; which < operations.size(); ++which) {
    for (const auto& [x, y] : {std::pair{0, 0}, {0, 2}, {5, 0}, {2, 2}, {5, 2}, {2, 5}}) {
      claim.answers.push_back({fmt::format("{} {} {}", x, y, which),
                               evaluation_of(program, {x, y, which}).number().get_str()});
    }
  }
  return claim;
}

/// A term of ours is not a term of theirs, so the application is exported with the entry. So is a
/// value that is no number: the two are a pair, whose components must be equal.
Claim claim_of_application(const Shell& shell, const Claim& whole, const Answer& answer,
                           const std::string& file) {
  const std::string application =
      whole.entry + shell.output(fmt::format("printf ' (%s)' {}", answer.arguments));
  const bool is_pair = !is_number(answer);
  shell.write(file, fmt::format(R"(import "{}" def applied = ({}{}))",
                                shell.output("printf %s " + whole.file), application,
                                is_pair ? ", " + answer.value : ""));
  return {file, "applied", {{"", answer.value}}, is_pair};
}

std::vector<Claim> export_claims(const Shell& shell) {
  shell.write("names.t", names_reserved_elsewhere);
  shell.write("kinds.t", names_of_other_kinds);
  shell.write("parts.t", "def ack x y = x + y  def ack_n n = ack n n");
  shell.write("three.t",
              "def b = 2  def a x y z w = x + y + z + w  def a_b_a n = a n b n (a n b n n)\n"
              "def a_b_c c = a_b_a (a c b c c)");
  shell.write("functions.ct", R"(import "samples/functional.t" def both n = main succ + n)");
  std::vector<Claim> claims{
      {"names.t", "main", {{"2", "22"}}},      {"kinds.t", "main", {{"2", "10"}}},
      {"parts.t", "ack_n", {{"2", "4"}}},      {"three.t", "a_b_c", {{"1", "29"}}},
      {"functions.ct", "both", {{"1", "56"}}}, claim_of_operations(shell)};
  for (const Case& program : cases_with("run")) {
    Claim claim{
        program.file,
        shell.output(fmt::format(
            "ctc show {} | sed -n 's/^derivation \\(.*\\) {{/\\1/p' | tr -d '\\n'", program.file)),
        program.answers("run")};
    const auto has_terms = [](const Answer& answer) {
      return answer.arguments.find('\'') != std::string::npos || !is_number(answer);
    };
    for (const Answer& answer : claim.answers) {
      if (has_terms(answer))
        claims.push_back(
            claim_of_application(shell, claim, answer, fmt::format("applied{}.ct", claims.size())));
    }
    std::erase_if(claim.answers, has_terms);
    claims.push_back(std::move(claim));
  }
  return claims;
}

TEST_CASE("an export keeps the source's names and renames what is reserved") {
  const Shell shell;
  shell.write("names.t", names_reserved_elsewhere);
  CHECK_THAT(shell.output("ctc export samples/swap.ct --to coq"),
             has("Definition plus ") && !has("Fixpoint plus"));
  CHECK_THAT(shell.output("ctc export names.t --to coq"),
             has("Definition data ") && !has("Definition fix "));
  CHECK_THAT(shell.output("ctc export names.t --to haskell"),
             has("\nfix :: Natural") && !has("\ndata "));
  CHECK_THAT(
      shell.output("mkdir out && ctc export names.t --to agda -o out/Named.agda && cat out/*"),
      has("--safe") && has("module Named where"));
}

TEST_CASE("an export renames only what its own language refuses") {
  const Shell shell;
  shell.write("kinds.t", names_of_other_kinds);
  CHECK_THAT(shell.output("ctc export kinds.t --to coq"),
             has("Definition Set1 ") && has("Definition u560 (u870 : nat)"));
  CHECK_THAT(shell.output("ctc export kinds.t --to agda"),
             has("\nSet1-2 Prop1 =") && has("\neta-equality-2 x =") && has("\nՠ u870 ="));
  CHECK_THAT(shell.output("ctc export kinds.t --to haskell"), has("\nau870 ") && has("\nՠ "));
}

TEST_CASE("Coq computes the cases' values with no axiom", "[.coq]") {
  const Shell shell;
  for (const auto& [file, entry, answers, is_pair] : export_claims(shell)) {
    std::string goals;
    for (const auto& [arguments, value] : answers) {
      goals += fmt::format("Goal {}. lazy. reflexivity. Qed.\n",
                           is_pair ? fmt::format("fst {0} = snd {0}", entry)
                                   : fmt::format("{} {} = {}", entry, arguments, value));
    }
    shell.write("goals", fmt::format("{}Print Assumptions {}.\n", goals, entry));
    INFO(file);
    CHECK(shell.output(fmt::format(
              "ctc export {} --to coq | cat - goals >Claim.v && timeout 100 coqc Claim.v 2>&1",
              file)) == "Closed under the global context\n");
  }
}

TEST_CASE("Coq checks an export without running it", "[.coq]") {
  const Shell shell;
  shell.write("huge.t",
              "def huge = 2 ^ 2 ^ 70 % 4\n"
              "def direct x = iter succ x (if huge then x else 1)\n"
              "def main x = let h = huge in iter direct x (if h then h else 1)");
  CHECK(shell.output("ctc export huge.t --to coq -o Huge.v && timeout 100 coqc Huge.v") == "");
}

TEST_CASE("Agda computes the cases' values under --safe", "[.agda]") {
  const Shell shell;
  for (const auto& [file, entry, answers, is_pair] : export_claims(shell)) {
    std::string goals =
        "open import Agda.Builtin.Equality\nopen import Agda.Builtin.Sigma\nimport Claim\n";
    for (const auto& [arguments, value] : answers) {
      goals += fmt::format("_ : {}\n_ = refl\n",
                           is_pair ? fmt::format("fst Claim.{0} ≡ snd Claim.{0}", entry)
                                   : fmt::format("Claim.{} {} ≡ {}", entry, arguments, value));
    }
    shell.write("Goals.agda", goals);
    INFO(file);
    CHECK(shell.output(
              fmt::format("rm -f *.agdai && ctc export {} --to agda -o Claim.agda && "
                          "LC_ALL=C.UTF-8 timeout 100 agda --safe --no-libraries Goals.agda >&2",
                          file)) == "");
  }
}

/// A line for each tuple of arguments.
std::string values_in_haskell(const Shell& shell, const std::string& file,
                              const std::string& function, const std::vector<std::string>& tuples) {
  std::string calls = "import qualified Claim\nmain = do\n  return ()\n";
  for (const std::string& tuple : tuples)
    calls += fmt::format("  print ({} {})\n", function, tuple);
  shell.write("Main.hs", calls);
  return shell.output(
      fmt::format("ctc export {} --to haskell -o Claim.hs && timeout 100 runghc Main.hs", file));
}

TEST_CASE("GHC computes the cases' values", "[.haskell]") {
  const Shell shell;
  for (const auto& [file, entry, answers, is_pair] : export_claims(shell)) {
    std::vector<std::string> tuples;
    std::string values;
    for (const auto& [arguments, value] : answers) {
      tuples.push_back(arguments);
      values += (is_pair ? "True" : value) + "\n";
    }
    INFO(file);
    CHECK(values_in_haskell(shell, file, (is_pair ? "uncurry (==) Claim." : "Claim.") + entry,
                            tuples) == values);
  }
}

TEST_CASE("GHC takes an export whatever its file is called", "[.haskell]") {
  const Shell shell;
  shell.write("kinds.t", names_of_other_kinds);
  for (const char* stem : {"P", "p", "Base", "prelude", "Main", "Natural", "2 words"}) {
    CHECK(shell.output(fmt::format("rm -f *.hs; ctc export kinds.t --to haskell -o '{0}.hs' && "
                                   "ghc -e 'main 2' '{0}.hs'",
                                   stem)) == "10\n");
  }
  CHECK(shell.output(
            "ctc export kinds.t --to haskell -o Prelude.hs && ghc -v0 -fno-code Prelude.hs") == "");
}

}  // namespace
}  // namespace ctc::testing
