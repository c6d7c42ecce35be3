#include <fmt/format.h>

#include <utility>

#include "driver/commands/commands.hpp"
#include "driver/json.hpp"
#include "driver/output.hpp"
#include "frontend/diagnostic.hpp"
#include "translate/explain/explanation.hpp"

namespace ctc::driver {
namespace {

using Reasons = std::vector<translate::Reason>;

Reasons reasons_for(Input& input) {
  const auto listing = input.module.listing();
  if (listing.empty()) return {};
  core::Program program = input.to_run();
  for (const auto& [id, type] : listing) program.exports.push_back(id);
  return input.by_norms ? translate::explain_with_norms(std::move(program), *input.by_norms,
                                                        input.standard.budget)
                        : translate::explain(program, input.standard.budget);
}

std::string listing_of(Input& input, const Reasons& reasons) {
  std::string text;
  for (const auto& listed : input.module.listing()) text += input.line_for(listed);
  for (const auto& [depth, words, location] : reasons) {
    text += fmt::format("{}{:{}}{}{}\n", depth == 0 ? "\n" : "", "", 2 * depth, words,
                        location.known() ? "  at " + place_of(input.sources, location) : "");
  }
  if (input.options.explain && reasons.empty())
    text += "\nThere is no cycle to explain: `rec` always terminates.\n";
  return text;
}

}  // namespace

int check(Input& input) {
  const Reasons reasons = input.options.explain ? reasons_for(input) : Reasons();
  print(input.options.json ? json_of(input, reasons) : listing_of(input, reasons));
  return 0;
}

}  // namespace ctc::driver
