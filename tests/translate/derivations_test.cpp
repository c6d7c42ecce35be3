#include <fmt/format.h>

#include <regex>

#include "core/operators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("the prelude as written in T_0 computes the primitives") {
  std::vector<std::string> terms{"min x y", "max x y", "pred x", "not x"};
  for (const auto& infix : core::operators) terms.push_back(fmt::format("x {} y", infix.spelling));
  for (const std::string& term : terms) {
    const Checked source = checked("def main (x y : N) = " + term);
    const Checked finite = checked(derivation_of(source.program, System::T));
    const Checked circular = checked(derivation_of(source.program, System::CT), System::CT);
    INFO(term);
    CHECK(finite.level == 0);
    CHECK(circular.level == 0);
    for (int pair = 0; pair < 35; ++pair) {
      const Numbers arguments{pair % 7, pair / 7};
      const mpz_class expected = evaluation_of(source.program, arguments).number();
      CHECK(evaluation_of(finite.program, arguments).number() == expected);
      CHECK(evaluation_of(circular.program, arguments).number() == expected);
    }
  }
}

TEST_CASE("a written derivation is shown as it was written") {
  const std::string source = source_file("samples/ackermann_derivation.ct");
  const auto words = [](const std::string& text) {
    return std::regex_replace(text.substr(text.find('{')), std::regex(" +"), " ");
  };
  CHECK(words(derivation_of(checked(source, System::CT).program, System::CT)) == words(source));
}

TEST_CASE("the paper's rules act on the last position and have no abbreviations") {
  const std::string source =
      "def f | x + 1, y, z => succ (f x z y) | 0, y, z => rec 1500 (fun k r => r + z) y";
  const std::string spelled = derivation_of(checked(source, System::CT).program, System::CT, true);
  CHECK_FALSE(
      std::regex_search(spelled, std::regex("by (struct|num|use|rec|(wk|cntr|L|cond) [0-9])")));
  CHECK(value_of(spelled, {3, 4, 5}, System::CT) == "1523");
}

TEST_CASE("a derivation keeps the sharing of the program") {
  const Checked source = checked(
      "def main n = rec succ (fun k f => if k then let c = min (f 0) (f 1) in fun x => c + x else "
      "f) n 0");
  const Checked closed = checked(derivation_of(source.program, System::T));
  CHECK(closed.level == 1);
  CHECK(evaluation_of(closed.program, {100}, {.steps = 100'000}).number() == 1);
}

}  // namespace
}  // namespace ctc::testing
