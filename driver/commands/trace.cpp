#include <fmt/format.h>

#include <utility>

#include "driver/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/native.hpp"
#include "driver/output.hpp"
#include "driver/printing.hpp"
#include "frontend/printing/derivation_printer.hpp"
#include "render/pictures/coterms.hpp"
#include "translate/derivations/rewriting.hpp"
#include "translate/encode/encode.hpp"

namespace ctc::driver {
namespace {

using translate::Rewriter;
using translate::Strategy;

Strategy strategy_named(std::string_view name) {
  if (name == "random") return Strategy::Random;
  return name == "innermost" ? Strategy::Innermost : Strategy::Outermost;
}

/// Data keeps its own rules: in unary, taking one code apart would be millions of steps.
translate::ClosedDerivation derivation_to_reduce(const core::Program& program,
                                                 const kernel::Standard& standard) {
  if (!translate::has_data(program)) return primitive_derivation(program, standard);
  return translate::close_derivation(program, frontend::spelled_out_primitives(), standard.system);
}

}  // namespace

int trace(Input& input) {
  const std::vector<core::TermId> arguments = argument_terms(input);
  core::Program& program = input.module.program();
  const Options& options = input.options;

  const core::Type result = program.definitions[program.entry].type.result();
  check_result_is_printable(program.definitions[program.entry]);

  // The entry's steps come first, so that they have the labels of `show --primitive`.
  core::Derivation steps;
  std::vector<core::StepId> order;
  const auto add_derivation = [&](core::DefinitionId id) {
    program.entry = id;
    const translate::ClosedDerivation closed = derivation_to_reduce(program, input.standard);
    const core::StepId root{index_of(append(steps, closed.steps)) + index_of(closed.root)};
    std::ranges::copy(steps_from(steps, root), std::back_inserter(order));
    return root;
  };
  const core::StepId root = add_derivation(program.entry);
  Rewriter rewriter(steps, strategy_named(options.strategy), options.seed);
  std::vector<Rewriter::Term> given;
  for (const core::TermId argument : arguments) {
    const auto* numeral = program.as<core::Numeral>(argument);
    given.push_back(
        numeral != nullptr
            ? Rewriter::numeral(numeral->value)
            : rewriter.apply(add_derivation(program.as<core::Global>(argument)->definition), {}));
    // Like a numeral, a value that is spelled out is not the entry's work.
    if (is_plain_value(options.arguments[given.size() - 1], program.type_of(argument))) {
      while (rewriter.reduce(given.back())) {
      }
    }
  }
  const auto labels = frontend::label_steps(steps, order);

  constexpr std::size_t bytes_at_once = 1U << 12U;
  Rewriter::Term term = rewriter.apply(root, std::move(given));
  std::string lines = fmt::format("{:6}{}\n", "", render::print_coterm(*term, steps, labels));
  for (std::uint64_t count = 0; const auto rule = rewriter.reduce(term); ++count) {
    if (count == options.steps) {
      if (!print(lines)) return 0;
      throw Error(
          Failure::Limit, {},
          fmt::format("the reduction passed its limit of {} steps; --steps raises it", count));
    }
    lines += fmt::format("{:6}{}\n", name_of(*rule), render::print_coterm(*term, steps, labels));
    if (lines.size() >= bytes_at_once && !print(std::exchange(lines, ""))) return 0;
  }
  print(lines + to_string(result, rewriter.datum_in(*term)) + "\n");
  return 0;
}

}  // namespace ctc::driver
