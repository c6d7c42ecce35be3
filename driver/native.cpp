#include "driver/native.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "backend/ir/ir_printer.hpp"
#include "driver/terminal.hpp"
#include "frontend/printing/source_printer.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::driver {
namespace {

constexpr backend::PassDescription specialisation{
    "specialise", "lower, turning known functions into direct calls"};

}  // namespace

std::vector<backend::PassDescription> optimiser_passes() {
  std::vector<backend::PassDescription> passes = backend::passes();
  passes.insert(passes.begin(), specialisation);
  return passes;
}

bool takes_plain_values(core::Type entry) {
  return std::ranges::all_of(entry.parameters(), [](core::Type type) { return type.level() == 0; });
}

void check_result_is_printable(const core::Definition& entry) {
  const core::Type result = entry.type.result();
  if (result.level() == 0) return;
  refuse(entry.location,
         fmt::format("the result of `{}` cannot be printed: `{}` holds a function", entry.name,
                     to_string(result)),
         {{{}, "apply the functions in another definition, and make that the entry"}});
}

backend::MachineCode native_code(const Input& input, const core::Program& program,
                                 backend::Target target) {
  const Options& options = input.options;
  const auto dump = [&](std::string_view pass, const auto& print) {
    if (std::ranges::count(options.dumped_passes, pass) > 0)
      tell(fmt::format("-- after {}\n{}\n", pass, print()));
  };
  backend::Settings settings{
      .disabled = {options.disabled_passes.begin(), options.disabled_passes.end()},
      .verify = options.verify_passes,
      .stress = options.stress,
      .after_pass =
          [&](std::string_view pass, const core::Program& result) {
            dump(pass, [&] { return frontend::print_source(result); });
          },
      .after_scheduling =
          [&](std::string_view pass, const backend::ir::Module& result) {
            dump(pass, [&] { return backend::to_string(result); });
          }};
  if (options.no_closed_forms) settings.disabled.emplace("closed-forms");
  if (options.remarks) settings.remark = [&](const Note& note) { tell(input.sources, note); };

  const bool specialises = !settings.disabled.contains(specialisation.name);
  core::Program lowered = !specialises ? translate::with_closures(program, input.standard)
                                       : translate::lower_for_compilation(program, input.standard);
  if (specialises) settings.after_pass(specialisation.name, lowered);
  target.optimisation = options.optimisation;
  target.is_for_this_cpu = options.cpu == "native";
  return backend::generate(backend::to_ir(std::move(lowered), settings), target);
}

}  // namespace ctc::driver
