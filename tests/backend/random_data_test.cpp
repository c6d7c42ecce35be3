// Random programs with data through the back end, against the reference evaluator.
#include <fmt/format.h>

#include <array>

#include "support/catch.hpp"
#include "support/random_data.hpp"
#include "support/random_t.hpp"
#include "support/random_types.hpp"
#include "support/shell.hpp"
#include "support/trial.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {
namespace {

Trial native_data_trial(Choices& choices, bool loops) {
  const System system = choices.among({System::T, System::CT});
  const std::string text = random_data_program(choices, {.system = system, .loops = loops});
  const mpz_class edge(random_numeral(choices));
  if (!loops) return {text, system, {{0, 0}, {1, 1}, {2, 3}, {4, 3}, {edge, 2}}};
  return {text, system, {{3, edge}, {9, 2}, {64, 3}, {1204, 5}}, thousands_of_rounds};
}

TEST_CASE("each pass keeps the values and costs of random programs with data", "[random]") {
  CHECK(counterexample({150, 1000}, [](Choices& choices) {
          const Trial trial = native_data_trial(choices, false);
          return trial.compare_passes(
              translate::lower_for_compilation(trial.source.program, trial.source.standard));
        }) == "");
}

TEST_CASE("native code agrees with the evaluator on random programs with data", "[random]") {
  CHECK(counterexample({50, 600}, [](Choices& choices) {
          return native_data_trial(choices, choices.below(3) == 1).compare_native();
        }) == "");
}

TEST_CASE("random entries read and print data as the evaluator does", "[random]") {
  const Shell shell;
  CHECK(counterexample({20, 80}, [&](Choices& choices) -> std::size_t {
          const std::string text =
              random_data_program(choices, {.system = System::CT, .has_data_entry = true});
          const core::Program program = checked(text, System::CT).program;
          const core::Type type = program.definitions[program.entry].type;
          std::string lines;
          std::string expected;
          std::size_t count = 0;
          for (int attempt = 0; attempt < 3; attempt += 1) {
            core::Datum arguments;
            std::string line;
            for (const core::Type parameter : type.parameters()) {
              const core::Datum datum = random_datum(choices, parameter);
              arguments.insert(arguments.end(), datum.begin(), datum.end());
              line += fmt::format("({}) ", to_string(parameter, datum));
            }
            try {
              expected +=
                  to_string(type.result(), evaluation_of(program, arguments, affordable).value) +
                  "\n";
            } catch (const Error&) {
              continue;
            }
            lines += line + "\n";
            count += 1;
          }
          shell.write("f.ct", text);
          shell.write("lines", lines);
          const std::array ways{"-O0 --stress --verify-passes", "--interpret"};
          for (const char* way : ways)
            expect_same(way, shell.output(fmt::format("ctc run f.ct {} <lines", way)), expected,
                        text + lines);
          return count * ways.size();
        }) == "");
}

}  // namespace
}  // namespace ctc::testing
