// Outside tools read the exports of random programs with awkward names, and compute with them.
// Starting a tool takes longer than a program does, so each reads all the programs in one run.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <regex>
#include <sstream>
#include <stdexcept>

#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/random_data.hpp"
#include "support/random_t.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"

namespace ctc::testing {
namespace {

constexpr int programs_per_tool = 140;
constexpr int least_comparisons = 800;

/// Reserved, predefined or unknown in some language, or alike once they have been made fit for it.
constexpr const char* awkward_words =
    "fix forall Type Set Prop SProp as at by cofix exists return struct using where nat O I tt nil "
    "left eq_refl Nat IF Definition Lemma mod div pow data class case of do type default deriving "
    "instance module newtype foreign infixl family pattern proc mdo P Base Natural print id "
    "eta_equality no_eta_equality Set1 Set₁ Prop2 Setω SSet ℕ zero Builtin field open record to "
    "postulate quote macro variable abstract t_rec t_cond t_let t_mod t_sub t rec_ ack n ack_n "
    "n_ack n_n n_2 n' n'' n'_2 _n _n_ __ _' x_ x_2 a__b f _P u560 u870 ՠ ࡰ aՠ ῼ Ა ꞹ ǅ ʰ xʰ ᴬ 々 名 "
    "Ω ä ж_ж α₁ 𝐱 x٣ q̇";

/// The same for types and constructors.
constexpr const char* awkward_capitals =
    "O I Set Prop Type SProp Set1 Setω Inline Eval Fixpoint Definition True False None Some Eq Lt "
    "Show Nil Cons Natural Builtin P Base Prelude Σ A X' X_2 X X_type X_rec X_ind ǅ Ա 名 Ω_ω";

std::string renamed(const std::string& text, const std::regex& name, const char* pool,
                    Choices& choices) {
  std::istringstream words(pool);
  std::vector<std::string> unused{std::istream_iterator<std::string>(words), {}};
  std::map<std::string, std::string> names;
  std::string result;
  for (std::sregex_token_iterator piece(text.begin(), text.end(), name, {-1, 0}), end; piece != end;
       ++piece) {
    const std::string word = *piece;
    if (std::regex_match(word, name) && !names.contains(word) && !unused.empty()) {
      const auto chosen =
          unused.begin() + static_cast<std::ptrdiff_t>(choices.below(unused.size()));
      names[word] = *chosen;
      unused.erase(chosen);
    }
    result += names.contains(word) ? names[word] : word;
  }
  return result;
}

/// Two in seven have data, and half of those are circular.
std::string awkward_program(Choices& choices, Choices& of_names, System& system) {
  static const std::regex variable(R"(v\d+|main)");
  static const std::regex capital(R"(\b[A-D]\d*\b)");
  const std::size_t kind = of_names.below(7);
  system = kind == 6 ? System::CT : System::T;
  if (kind < 5) return renamed(random_t_program(choices), variable, awkward_words, of_names);
  return renamed(random_data_program(choices, {.system = system}), capital, awkward_capitals,
                 of_names);
}

enum class Arithmetic : std::uint8_t { Unary, Binary };

struct Exported {
  std::string module;
  std::string source;
  std::string entry;
  std::vector<Answer> answers;
};

/// The name of the last definition, in any of the languages.
std::string exported_entry(const std::string& text) {
  static const std::regex heading(R"(^(?:Definition (\S+) .*:=|(\S+) ::? ))");
  std::istringstream lines(text);
  std::string entry;
  std::smatch found;
  for (std::string line; std::getline(lines, line);) {
    if (std::regex_search(line, found, heading)) entry = found.str(1) + found.str(2);
  }
  return entry;
}

/// Writes the modules, each with the evaluator's values.
std::vector<Exported> random_exports(const Shell& shell, const std::string& language,
                                     const std::string& extension, Arithmetic arithmetic) {
  const bool is_unary = arithmetic == Arithmetic::Unary;
  core::EvaluationLimits limits = affordable;
  if (is_unary) limits.number_bits = 10;
  static const std::regex long_numeral(R"(([^\w])\d{3,}(\d))");
  std::vector<Exported> exports;
  REQUIRE(counterexample({programs_per_tool, least_comparisons}, [&](Choices& choices) {
            // The program comes last, since it may use up the choices.
            std::vector<std::uint8_t> bytes(64);
            for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(choices.below(256));
            Choices of_names(bytes);
            std::vector<Numbers> tuples = small_tuples(choices, 2);
            if (!is_unary) std::ranges::copy(edge_tuples(choices, 2), std::back_inserter(tuples));
            System system{};
            std::string text = awkward_program(choices, of_names, system);
            if (is_unary) text = std::regex_replace(text, long_numeral, "$1$2");

            Exported one{fmt::format("Random{}", exports.size()), text, "", {}};
            const core::Program program = checked(one.source, system).program;
            for (const Numbers& tuple : tuples) {
              if (const auto value = value_within(program, tuple, limits))
                one.answers.push_back({tuple[0].get_str() + " " + tuple[1].get_str(),
                                       value->substr(0, value->size() - 1)});
            }
            const std::string file = system == System::T ? "random.t" : "random.ct";
            shell.write(file, one.source);
            one.entry = exported_entry(
                shell.output(fmt::format("ctc export {3} --to {0} -o {1}{2} && cat {1}{2}",
                                         language, one.module, extension, file)));
            if (one.entry.empty()) throw std::runtime_error("no export of\n" + one.source);
            return exports.emplace_back(std::move(one)).answers.size();
          }) == "");
  return exports;
}

/// The command must succeed and print `expected`. If not, the programs that it names are shown.
void check_tool(const Shell& shell, const std::string& command, const std::string& expected,
                const std::vector<Exported>& exports) {
  const Outcome outcome = shell.run("LC_ALL=C.UTF-8 timeout 300 " + command);
  const std::string said = outcome.out + outcome.err;
  std::string sources;
  for (const Exported& one : exports) {
    if (std::regex_search(said, std::regex(one.module + "\\b")))
      sources += one.module + ":\n" + one.source;
  }
  INFO(outcome.err << sources);
  CHECK(outcome.status == 0);
  CHECK(outcome.out == expected);
}

TEST_CASE("Coq agrees with the evaluator on random programs", "[.coq]") {
  const Shell shell;
  const auto exports = random_exports(shell, "coq", ".v", Arithmetic::Unary);
  std::string goals;
  for (const auto& [module, source, entry, answers] : exports) {
    goals += fmt::format("Module {0}. Load {0}. End {0}.\n", module);
    for (const auto& [arguments, value] : answers) {
      goals +=
          fmt::format("Goal {0}.{1} {2} = {3}. lazy. reflexivity || fail \"{0} at {2}\". Abort.\n",
                      module, entry, arguments, value);
    }
  }
  shell.write("Goals.v", goals + "Goal True. idtac \"agreed\". Abort.\n");
  check_tool(shell, "coqc -noglob Goals.v", "agreed\n", exports);
}

TEST_CASE("Agda agrees with the evaluator on random programs", "[.agda]") {
  const Shell shell;
  const auto exports = random_exports(shell, "agda", ".agda", Arithmetic::Binary);
  std::string goals = "open import Agda.Builtin.Equality\n";
  for (const auto& [module, source, entry, answers] : exports) {
    goals += fmt::format("import {}\n", module);
    for (const auto& [arguments, value] : answers)
      goals += fmt::format("_ : {}.{} {} ≡ {}\n_ = refl\n", module, entry, arguments, value);
  }
  shell.write("Goals.agda", goals);
  check_tool(shell, "agda -v0 --safe --no-libraries Goals.agda", "", exports);
}

TEST_CASE("GHC agrees with the evaluator on random programs", "[.haskell]") {
  const Shell shell;
  const auto exports = random_exports(shell, "haskell", ".hs", Arithmetic::Binary);
  std::string imports;
  std::string calls;
  for (const auto& [module, source, entry, answers] : exports) {
    imports += fmt::format("import qualified {}\n", module);
    for (const auto& [arguments, value] : answers) {
      calls += fmt::format("  (\"{0} at {2}\", {0}.{1} {2} == {3}) :\n", module, entry, arguments,
                           value);
    }
  }
  shell.write("Main.hs",
              fmt::format("{}main = print [call | (call, False) <- calls]\ncalls =\n{}  []\n",
                          imports, calls));
  check_tool(shell, "runghc Main.hs", "[]\n", exports);
}

}  // namespace
}  // namespace ctc::testing
