#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <ranges>

#include "base/process/scratch_folder.hpp"
#include "driver/commands/commands.hpp"
#include "driver/output.hpp"
#include "driver/printing.hpp"
#include "driver/terminal.hpp"
#include "prove/certificates/certificate.hpp"
#include "translate/raise/raise.hpp"

namespace ctc::driver {
namespace {

std::string certificate_of_raising(Input& input) {
  const core::Program& program = input.with_entry();
  level_of_circular(input, program);
  translate::Roles roles;
  const core::Program raised = translate::raise(program, input.standard.budget, roles);
  kernel::verify_result(raised, {.budget = input.standard.budget}, promise_in_t(input, program));
  return prove::certificate_of(
      prove::Raising{program, input.by_norms ? &input.by_norms->argument : nullptr, raised, roles},
      input.standard.budget);
}

std::string certificate_of_lowering(Input& input) {
  const core::Program& program = input.with_entry();
  const std::uint64_t budget = input.standard.budget;
  translate::Stages stages;
  const translate::Translation lowered =
      translate::lower(program, input.options.level, budget, &stages);
  kernel::verify_result(lowered.program, {.system = core::System::CT, .budget = budget},
                        {program.definitions[program.entry].type, lowered.level});
  return prove::certificate_of(
      prove::Lowering{in_system_t(input, program), stages, lowered.program}, budget);
}

bool is_on_path(std::string_view program) {
  const char* const path = std::getenv("PATH");
  for (const auto folder : std::views::split(std::string_view(path != nullptr ? path : ""), ':')) {
    const std::filesystem::path file =
        std::filesystem::path(folder.begin(), folder.end()) / program;
    std::error_code ignored;
    if (std::filesystem::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0)
      return true;
  }
  return false;
}

std::vector<std::string> coq_command() {
  if (is_on_path("coqc")) return {"coqc"};
  if (is_on_path("rocq")) return {"rocq", "compile"};
  reject_usage(
      "--check needs `coqc` or `rocq`, and neither is on the PATH; install Coq 8.16 or later, "
      "as with `apt install coq` or `opam install rocq-prover`");
}

void check_with(std::vector<std::string> command, const std::string& certificate) {
  show_activity("running Coq");
  const ScratchFolder folder;
  command.insert(command.end(),
                 {"-q", "-w", "none", "-noglob", folder.holding("Certificate.v", certificate)});
  if (!folder.succeeds(command, "check the certificate", "install Coq"))
    refuse({}, fmt::format("`{}` did not accept the certificate, so it is not written",
                           command.front()));
}

}  // namespace

int certify(Input& input) {
  const std::vector<std::string> coq =
      input.options.check_with_coq ? coq_command() : std::vector<std::string>();
  const std::string certificate = input.standard.system == core::System::CT
                                      ? certificate_of_raising(input)
                                      : certificate_of_lowering(input);
  if (!coq.empty()) check_with(coq, certificate);
  write_output(input.options.output.value_or("-"), certificate, input.sources);
  return 0;
}

}  // namespace ctc::driver
