#include "render/export/export.hpp"

#include <filesystem>

#include "driver/commands/commands.hpp"
#include "driver/output.hpp"
#include "driver/printing.hpp"

namespace ctc::driver {

int export_entry(Input& input) {
  const std::string path = input.options.output.value_or("-");
  Budget budget("listing the instances of data types", input.standard.budget);
  write_output(path,
               render::exported(in_system_t(input, input.with_entry()),
                                render::dialect_named(input.options.language),
                                std::filesystem::path(path).stem().string(), budget),
               input.sources);
  return 0;
}

}  // namespace ctc::driver
