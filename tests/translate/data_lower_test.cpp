#include <algorithm>

#include "core/traversal.hpp"
#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_data.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/encode/tables.hpp"
#include "translate/lower/for_compilation.hpp"
#include "translate/lower/lower.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::testing {
namespace {

template <class Form>
std::size_t count_of_form(const core::Program& program) {
  std::size_t count = 0;
  for (const core::DefinitionId id : reachable_definitions(program)) {
    for (const core::TermId term : subterms_of(program, program.definitions[id].body))
      count += program.as<Form>(term) != nullptr ? 1U : 0U;
  }
  return count;
}

core::Program simplified_terms(const std::string& text) {
  return translate::as_terms(checked(text).program, translate::Audience::Machine);
}

/// Lowers and normalises a program of T_level on two numbers. Returns the lowered text.
std::string check_both_ways_down(const std::string& text, unsigned level) {
  INFO(text);
  const Trial trial(text, System::T, {{0, 0}, {2, 7}, {5, 3}});
  REQUIRE(trial.source.level == level);
  REQUIRE(trial.tuples.size() == 3);
  const core::Program& program = trial.source.program;

  const auto normal = translate::normalize(program, {}, default_budget);
  CHECK(normal.level == level);
  CHECK_NOTHROW(kernel::verify_result(trial.expect_faithful("normal", normal, System::T).program,
                                      {}, {program.definitions[program.entry].type, level, true}));
  const auto low = translate::lower(program, {}, default_budget);
  CHECK(low.level == std::max(level, 1U) - 1);
  CHECK(trial.expect_faithful("lowered", low, System::CT).level == low.level);
  return frontend::print_source(low.program);
}

TEST_CASE("a match on a known constructor is decided") {
  CHECK(count_of_form<core::Case>(simplified_terms("def f x y = fst (swap (x, y + 1))")) == 0);
  CHECK(count_of_form<core::Case>(simplified_terms("def f (p : N * N) = fst (swap p)")) == 1);
  CHECK(count_of_form<core::Case>(
            simplified_terms("def f xs = match xs with | [] => 0 | _ :: _ => head 1 xs end")) == 1);
}

TEST_CASE("a rec on data that uses no previous value is a match") {
  const core::Program terms =
      simplified_terms("def f xs = rec xs { [] => 0 | x :: _ with _ => x }");
  CHECK(count_of_form<core::Fold>(terms) == 0);
  CHECK(count_of_form<core::Case>(terms) == 1);
}

TEST_CASE("work does not move into an arm that every leaf takes") {
  const std::string text = R"(
    data Tree = Leaf | Node Tree Tree
    def main n = let slow = rec 0 (fun _ r => r + 1) n in
      rec (iter (fun t => Node t t) 6 Leaf) { Leaf => slow | Node _ _ with l r => l + r })";
  const Checked source = checked(text);
  const core::Evaluation before = evaluation_of(source.program, {2000});
  for (const core::Program& program :
       {simplified_terms(text),
        translate::lower_for_compilation(source.program, source.standard)}) {
    const core::Evaluation after = evaluation_of(program, {2000});
    CHECK(after.value == before.value);
    CHECK(after.steps < 3 * before.steps);
  }
}

TEST_CASE("a map of a known function compiles to a first-order loop") {
  const Checked source = checked("def f k xs = foldl add 0 (map (mul k) xs)");
  const core::Program program = translate::lower_for_compilation(source.program, source.standard);
  CHECK(count_of_form<core::Fold>(program) == 0);
  CHECK(checked(frontend::print_source(program), System::CT).level == 0);
  CHECK(evaluation_of(program, {3, 1, 4, 1, 5, 0}).number() == 27);
}

TEST_CASE("compilation keeps a list of functions as a list") {
  const Checked source = checked(source_file("tests/cases/function_list.t"));
  const core::Program program = translate::lower_for_compilation(source.program, source.standard);
  CHECK(count_of_form<core::Fold>(program) == 0);
  CHECK(std::ranges::any_of(program.terms, [](const core::Term& term) {
    return term.type == core::Type::list(core::Type::arrow({}, {}));
  }));
  CHECK(evaluation_of(program, {3, 2}).number() == 13);
}

TEST_CASE("a list of functions lowers to CT_0") {
  CHECK_THAT(check_both_ways_down(source_file("tests/cases/function_list.t"), 1), has("List N"));
}

TEST_CASE("a rec on high data at a low type stays at level 0") {
  check_both_ways_down(R"(
    data Tree a = Leaf | Node (Tree a) a (Tree a)
    def tree k : Tree ((N -> N) -> N) =
      Node (Node Leaf (fun f => f k) (Node Leaf (fun f => f (f 3)) Leaf)) (fun f => f 0 + 7)
           (Node Leaf (fun _ => 100) Leaf)
    def top | Leaf => 0 | Node _ g _ => g succ
    def main n x =
      rec (tree n) { Leaf => 1 | Node a g _ with l r => 3 * l + g (mul x) + 5 * r + size a + top a })",
                       0);
}

TEST_CASE("the low fields of high data are kept") {
  CHECK_THAT(check_both_ways_down(R"(
    data Mix = Mix (N -> N) ((N -> N) -> N) N | Two Mix Mix
    def mix n = rec (Mix succ (fun f => f 1) 2) (fun i r => Two r (Mix (add i) (fun f => f i) i)) n
    def main n x = rec (mix n) { Mix f g k => g f + k + x | Two _ _ with a b => 2 * a + b })",
                                  2),
             has("Mix (N -> N) N N"));
}

TEST_CASE("high data may be nested, and in tuples, arguments and results") {
  check_both_ways_down(R"(
    data Rose a = Rose a (List (Rose a))
    def root | Rose f _ => f
    def children | Rose _ ts => ts
    def step p = let (t, k) = p in (Rose (fun x => x :: root t (x + k)) [t, t], k + 1)
    def main n x = let (t, k) = iter step n (Rose (fun y => [y]) [], 1) in
      k + size t + sum (root t x) + sum (concat_map (fun u => root u k) (children t)))",
                       1);
}

TEST_CASE("random programs with data keep their values on the way down", "[random]") {
  int tabulated = 0;
  CHECK(counterexample({100, 450}, [&](Choices& choices) {
          const Trial trial(random_data_program(choices, {}), System::T, {{0, 0}, {1, 2}, {3, 1}});
          const core::Program& program = trial.source.program;
          const auto normal = translate::normalize(program, {}, default_budget);
          kernel::verify_result(trial.expect_faithful("normal", normal, System::T).program, {},
                                {program.definitions[program.entry].type, normal.level, true});
          const auto low = translate::lower(program, {}, default_budget);
          expect_same("level", std::to_string(low.level),
                      std::to_string(std::max(trial.source.level, 1U) - 1), trial.text);
          trial.expect_faithful("lowered", low, System::CT);
          const core::Program terms = translate::as_terms(program, translate::Audience::Reader);
          tabulated += translate::has_data_from(terms, low.level + 1) ? 1 : 0;
          return 2 * trial.tuples.size();
        }) == "");
  CHECK(tabulated >= 10);
}

TEST_CASE("an entry that gives high data keeps the level up") {
  const Checked source = checked("def f (n : N) = [add n]");
  CHECK(translate::lower(source.program, {}, default_budget).level == 1);
  CHECK_THROWS_WITH(translate::lower(source.program, 0, default_budget),
                    has("the result of `f` is the data `List (N -> N)`, of level 1") &&
                        has("least level that works is 1"));
}

}  // namespace
}  // namespace ctc::testing
