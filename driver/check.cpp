#include <fmt/format.h>

#include "driver/commands.hpp"
#include "driver/output.hpp"
#include "frontend/diagnostic.hpp"
#include "translate/explanation.hpp"

namespace ctc::driver {

namespace {

std::string explanation(Input& input) {
  const auto listing = input.module.listing();
  if (listing.empty()) return "";
  kernel::Program& program = input.with_entry();
  for (const auto& [id, type] : listing) program.exports.push_back(id);
  std::string text;
  for (const auto& [depth, words, location] : translate::explain(program, input.standard.budget)) {
    text += fmt::format("{}{:{}}{}{}\n", depth == 0 ? "\n" : "", "", 2 * depth, words,
                        location.known() ? "  at " + place_of(input.sources, location) : "");
  }
  return text.empty() ? "\nThere is no cycle to explain: `rec` always terminates.\n" : text;
}

}  // namespace

int check(Input& input) {
  const std::string_view system = input.module.system() == kernel::System::T ? "T" : "CT";
  std::string lines;
  for (const auto& [id, type] : input.module.listing()) {
    lines += fmt::format("{} : {}  ({}_{})\n", input.module.program().definitions[id].name, type,
                         system, input.levels[id]);
  }
  if (input.options.explain) lines += explanation(input);
  write_output("-", lines, input.sources);
  return 0;
}

}  // namespace ctc::driver
