#include <fmt/format.h>

#include "driver/commands.hpp"
#include "driver/output.hpp"

namespace ctc::driver {

int check(Input& input) {
  const std::string_view system = input.module.system() == kernel::System::T ? "T" : "CT";
  std::string lines;
  for (const auto& [id, type] : input.module.listing()) {
    lines += fmt::format("{} : {}  ({}_{})\n", input.module.program().definitions[id].name, type,
                         system, input.levels[id]);
  }
  write_output("-", lines, input.sources);
  return 0;
}

}  // namespace ctc::driver
