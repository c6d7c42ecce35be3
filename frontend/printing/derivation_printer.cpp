#include "frontend/printing/derivation_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text/unique_names.hpp"
#include "core/used_data.hpp"
#include "frontend/printing/data_names.hpp"
#include "frontend/syntax/lexer.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

// Columns line up unless one long entry would push all the others off the page.
constexpr std::size_t widest_label = 24;
constexpr std::size_t widest_sequent = 56;

using Labels = Store<StepId, std::string>;

std::string justification(const Step& step, const Labels& labels, const DataNames& data) {
  std::string text(name_of(step.rule));
  if (step.rule == Rule::Construct) {
    const Type type = step.conclusion.result;
    text += " " + (type.is_tuple() ? "*" : data.constructor(type, step.constructor));
  }
  if (step.rule == Rule::Numeral) text += " " + step.numeral.get_str();
  if (has_principal(step.rule) &&
      step.principal != default_principal(step.rule, step.conclusion.context.size())) {
    text += fmt::format(" {}", step.principal + 1);
  }
  for (const std::uint32_t position : step.selection) text += fmt::format(" {}", position + 1);
  std::vector<std::string_view> premisses;
  for (const StepId premiss : step.premisses) premisses.emplace_back(labels[premiss]);
  return premisses.empty() ? text : fmt::format("{} ({})", text, fmt::join(premisses, ", "));
}

}  // namespace

Labels label_steps(const Derivation& derivation, const std::vector<StepId>& order) {
  text::UniqueNames unique(is_keyword);
  Labels labels(derivation.size());
  Labels stems(derivation.size(), "step");
  for (const StepId id : order) {
    if (!derivation[id].label.empty()) labels[id] = stems[id] = unique.claim(derivation[id].label);
  }
  for (const StepId id : order) {
    if (labels[id].empty()) labels[id] = unique.claim(stems[id]);
    for (const StepId premiss : derivation[id].premisses) {
      if (labels[premiss].empty()) stems[premiss] = stems[id];
    }
  }
  return labels;
}

std::string print_derivation(const Derivation& derivation, StepId root, const std::string& name) {
  const std::vector<StepId> order = steps_from(derivation, root);
  const Labels labels = label_steps(derivation, order);
  const DataNames data(types_in(derivation, order), derivation[root].conclusion.type());
  Labels sequents(derivation.size());
  std::size_t label_width = 0;
  std::size_t sequent_width = 0;
  for (const StepId id : order) {
    sequents[id] = data.text_of(derivation[id].conclusion);
    label_width = std::max(label_width, std::min(labels[id].size(), widest_label));
    sequent_width = std::max(sequent_width, std::min(sequents[id].size(), widest_sequent));
  }
  std::string text = data.declarations();
  text::UniqueNames unique([&](std::string_view word) { return data.is_constructor(word); });
  text += fmt::format("{}derivation {} {{\n", text.empty() ? "" : "\n", unique.claim(name));
  for (const StepId id : order) {
    text += fmt::format("  {:{}} : {:{}}  by {}\n", labels[id], label_width, sequents[id],
                        sequent_width, justification(derivation[id], labels, data));
  }
  return text + "}\n";
}

}  // namespace ctc::frontend
