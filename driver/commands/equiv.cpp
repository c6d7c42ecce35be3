#include <fmt/format.h>

#include "driver/commands/commands.hpp"
#include "driver/output.hpp"
#include "driver/printing.hpp"
#include "frontend/printing/derivation_printer.hpp"
#include "translate/derivations/bisimulation.hpp"
#include "translate/encode/encode.hpp"

namespace ctc::driver {
namespace {

/// Equal encodings would say nothing of the trees that were written.
const core::Program& over_numbers(Input& input) {
  const core::Program& program = input.with_entry();
  if (!translate::has_data(program)) return program;
  const core::Definition& entry = program.definitions[program.entry];
  refuse(
      entry.location,
      fmt::format("trees are compared in the paper's rules, which have no data, but `{}` uses data",
                  entry.name),
      {{{}, "`ctc encode` removes the data from a program"}});
}

/// One of the two trees.
struct Compared {
  Compared(Input& input, core::System system)
      : file(input.file.name),
        derivation(primitive_derivation(over_numbers(input), input.standard, system)),
        labels(frontend::label_steps(derivation.steps,
                                     steps_from(derivation.steps, derivation.root))) {}

  [[nodiscard]] std::string describe(core::StepId id) const {
    const core::Step& step = derivation.steps[id];
    return fmt::format(
        "{} by {}{}", to_string(step.conclusion), name_of(step.rule),
        step.rule == core::Rule::Exchange ? fmt::format(" {}", step.principal + 1) : "");
  }

  std::string file;
  translate::ClosedDerivation derivation;
  Store<core::StepId, std::string> labels;
};

std::string account_of(const std::vector<translate::StepPair>& path, const Compared& first,
                       const Compared& second) {
  std::string text =
      path.size() == 1 ? "different, at the root:\n" : "different; from the root, both have\n";
  for (std::size_t index = 0; index + 1 < path.size(); ++index) {
    const translate::StepPair& pair = path[index];
    const std::string_view way =
        path[index + 1].side == 0 ? ", and on its left" : ", and on its right";
    text += fmt::format("  {} ~ {} : {}{}\n", first.labels[pair.first], second.labels[pair.second],
                        first.describe(pair.first),
                        first.derivation.steps[pair.first].premisses.size() == 2 ? way : "");
  }
  if (path.size() > 1) text += "and then they part:\n";
  for (const auto& [side, id] :
       {std::pair{&first, path.back().first}, std::pair{&second, path.back().second}}) {
    text += fmt::format("  {} has {} : {}\n", side->file, side->labels[id], side->describe(id));
  }
  return text;
}

}  // namespace

int equiv(Input& input) {
  Options options = input.options;
  if (options.file == "-" && options.other_file == "-")
    reject_usage("only one of the files can be standard input");
  options.file = options.other_file;
  if (options.other_entry) options.entry = options.other_entry;
  Input other(options, input.sources);

  // Beside CT, a `rec` of T is the cycle that it would abbreviate there.
  const core::System system = std::max(input.standard.system, other.standard.system);
  const Compared first(input, system);
  const Compared second(other, system);
  const auto path = first_difference(first.derivation, second.derivation);
  print(path ? account_of(*path, first, second) : "equivalent: they unfold to the same tree\n");
  return path ? 1 : 0;
}

}  // namespace ctc::driver
