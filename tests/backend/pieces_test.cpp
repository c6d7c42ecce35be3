// Code that is cut into pieces, compact or late, against the reference evaluator.
#include "backend/llvm/effort.hpp"
#include "backend/llvm/jit.hpp"
#include "runtime/memory/region.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/stack.hpp"
#include "support/catch.hpp"
#include "support/random_closures.hpp"
#include "support/random_data.hpp"
#include "support/random_t.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

backend::ir::Unit unit_of(const Checked& source) {
  return backend::to_ir(translate::lower_for_compilation(source.program, source.standard),
                        {.disabled = {"closed-forms"}});
}

std::string values_of_loaded(backend::MachineCode code, const std::vector<Numbers>& tuples) {
  const auto entry = backend::load(std::move(code));
  std::string values;
  runtime::run_on_stack(64U << 20U, [&] {
    for (const Numbers& tuple : tuples) {
      std::vector<runtime::Value> arguments;
      for (const mpz_class& number : tuple)
        arguments.push_back(runtime::number_from(number.get_mpz_t()));
      const runtime::Value value = entry->call(arguments.data());
      values += mpz_class(runtime::Digits(value).get()).get_str() + "\n";
      runtime::release(value);
    }
    runtime::forget_constants();
    runtime::release_region();
  });
  return values;
}

Trial trial_of_any_kind(Choices& choices) {
  const std::size_t kind = choices.below(3);
  const mpz_class edge(random_numeral(choices));
  if (kind == 0) {
    const std::string text = random_t_program(choices, 1500);
    return {text, System::T, edge_tuples(choices, 2), thousands_of_rounds};
  }
  const std::string text =
      kind == 1 ? random_closure_loop(choices)
                : random_data_program(choices, {.system = System::CT, .loops = true});
  return {text, System::CT, {{3, edge}, {9, 2}, {64, edge}, {1204, 5}}, thousands_of_rounds};
}

TEST_CASE("code in small pieces agrees with the evaluator on random programs", "[random]") {
  CHECK(counterexample({90, 250}, [](Choices& choices) {
          const backend::Target target{.optimisation = choices.among({2U, 1U, 0U}),
                                       .has_late_code = choices.below(3) != 1,
                                       .piece_size = choices.among<std::size_t>({40, 1, 200})};
          const Trial trial = trial_of_any_kind(choices);
          expect_same(
              "pieces",
              values_of_loaded(backend::generate(unit_of(trial.source), target), trial.tuples),
              trial.values, trial.text);
          return trial.tuples.size();
        }) == "");
}

TEST_CASE("late code is compiled once and only after an attempt has failed") {
  const auto unit = unit_of(checked("def main n = rec 1 (fun k r => r * (k + 1)) n"));
  int compilations = 0;
  const auto factorials = [&](const std::vector<Numbers>& tuples) {
    backend::MachineCode code = backend::generate(unit, {.has_late_code = true});
    REQUIRE(code.late_files);
    code.late_files = [&, compile = code.late_files] {
      ++compilations;
      return compile();
    };
    return values_of_loaded(code, tuples);
  };
  CHECK(factorials({{5}, {20}}) == "120\n2432902008176640000\n");
  CHECK(compilations == 0);
  CHECK(factorials({{21}, {3}, {22}}) == "51090942171709440000\n6\n1124000727777607680000\n");
  CHECK(compilations == 1);
}

TEST_CASE("effort goes to what runs often and then to what may outgrow a word") {
  const auto unit = unit_of(checked(R"(
    def reduced r | 0 => r | k + 1 => reduced ((r * r + k) % 1000003) k
    def growing r | 0 => r | k + 1 => growing (r * r + k) k
    def weighed | [] => 0 | x :: rest => x + 2 * weighed rest
    def powers n = [n ^ 2, n ^ 3, n ^ 4, n ^ 5, n ^ 6, n ^ 7, n ^ 8, n ^ 9, n ^ 10, n ^ 11, n ^ 12]
    def more n = n / 2 :: n / 3 :: n / 4 :: n / 5 :: n / 6 :: n / 7 :: n / 8 :: n / 9 :: powers n
    def main n = weighed (reduced 2 n :: growing 2 n :: more n))",
                                    System::CT));
  const auto is_compact = [&](std::string_view name, std::size_t allowance) {
    const auto named = [&](core::DefinitionId definition, std::string_view wanted) {
      return std::ranges::any_of(unit.general.functions, [&](const auto& function) {
        return function.origin == definition && function.name.starts_with(wanted);
      });
    };
    const auto plan = backend::plan_effort(
        unit, [&](auto id) { return named(id, "reduced") || named(id, "growing"); }, {allowance});
    for (const backend::ir::FunctionId id : plan.ids()) {
      if (unit.general.functions[id].name.starts_with(name)) return plan[id].is_compact;
    }
    throw std::logic_error("no such function");
  };
  CHECK_FALSE(is_compact("weighed", 0));
  for (const char* name : {"main", "reduced", "growing"}) {
    CHECK(is_compact(name, 0));
    CHECK_FALSE(is_compact(name, 1000));
  }
  CHECK_FALSE(is_compact("growing", 56));
  CHECK(is_compact("reduced", 56));
}

}  // namespace
}  // namespace ctc::testing
