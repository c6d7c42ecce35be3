#include "frontend/syntax/derivation_parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>

#include "base/text/unicode.hpp"
#include "frontend/syntax/hints.hpp"

namespace ctc::frontend {
namespace {

using core::Rule;
using core::Step;
using core::StepId;
using Kind = Token::Kind;

class DerivationParser {
 public:
  explicit DerivationParser(Reader& reader) : reader_(reader) {}

  syntax::DerivationBlock run() && {
    reader_.expect("{", "and the steps of the derivation");
    reader_.end_types_at_by(true);
    do step();
    while (!reader_.accept("}"));
    reader_.end_types_at_by(false);
    for (const auto& [conclusion, label, location] : references_) {
      const auto premiss = labels_.find(label);
      if (premiss == labels_.end()) {
        std::vector<std::string_view> candidates;
        for (const Step& step : block_.steps) candidates.emplace_back(step.label);
        const auto hint = hint_at_near_name(label, candidates);
        refuse(location, fmt::format("no step of this derivation has the label `{}`{}", label,
                                     hint ? "; " + *hint : ""));
      }
      block_.steps[conclusion].premisses.push_back(premiss->second);
    }
    return std::move(block_);
  }

 private:
  struct Reference {
    StepId conclusion;
    std::string label;
    Location location;
  };

  /// Labels stand where no term can, so `succ` and `rec` will do as labels.
  std::string label(std::string_view what) {
    if (!reader_.at(Kind::Name) && !reader_.at("succ") && !reader_.at("rec"))
      reader_.expected(what);
    return text::composed(reader_.advance().written);
  }

  void step() {
    const StepId id = block_.steps.add({.location = reader_.location()});
    Step& step = block_.steps[id];
    step.label = label(labels_.empty() ? "the label of a step" : "the label of a step, or `}`");
    if (const auto [first, is_new] = labels_.try_emplace(step.label, id); !is_new) {
      refuse(step.location, fmt::format("the label `{}` is used twice", step.label),
             {{block_.steps[first->second].location, "it is first used here"}});
    }
    reader_.expect(":", "after the label");
    block_.written.add(sequent());
    if (reader_.current().written != "by") reader_.expected("`by` and a rule");
    reader_.advance();
    rule(id, step);
    if (!reader_.accept("(")) return;
    do {
      const Location start = reader_.location();
      references_.push_back({id, label("the label of a premiss"), start});
    } while (reader_.accept(","));
    reader_.expect(")", "after the premisses");
  }

  syntax::DerivationBlock::Written sequent() {
    syntax::DerivationBlock::Written written;
    if (!reader_.at("=>")) {
      do written.context.push_back(reader_.type());
      while (reader_.accept(","));
    }
    reader_.expect("=>", "in the sequent");
    written.result = reader_.type();
    return written;
  }

  std::string constructor() {
    if (reader_.at("::") || reader_.at("*")) return std::string(reader_.advance().text);
    if (!reader_.accept("[")) return reader_.name("a constructor, or `*` for a tuple");
    reader_.expect("]", "for the empty list");
    return "[]";
  }

  void rule(StepId id, Step& step) {
    const auto* found = std::ranges::find(core::rule_names, reader_.current().text);
    if (found == core::rule_names.end() || reader_.at(Kind::String)) {
      reader_.expected(fmt::format("a rule ({})", fmt::join(core::rule_names, ", ")));
    }
    reader_.advance();
    step.rule = static_cast<Rule>(found - core::rule_names.begin());
    const std::size_t length = block_.written[id].context.size();
    if (step.rule == Rule::Construct) {
      block_.written[id].constructor = constructor();
    } else if (step.rule == Rule::Numeral) {
      step.numeral = reader_.numeral();
    } else if (step.rule == Rule::Structural) {
      while (reader_.at(Kind::Numeral)) step.selection.push_back(position(step, length));
    } else if (step.rule == Rule::Use) {
      const Location start = reader_.location();
      syntax::Name name{reader_.name("the name of a definition")};
      block_.uses.push_back({id, reader_.forest().expressions.add({std::move(name), start})});
    } else if (has_principal(step.rule)) {
      // With too short a context there is no default, which the kernel will say.
      const auto last = std::max<std::int64_t>(default_principal(step.rule, length), 0);
      step.principal =
          reader_.at(Kind::Numeral) ? position(step, length) : static_cast<std::uint32_t>(last);
    }
  }

  std::uint32_t position(const Step& step, std::size_t length) {
    const Location start = reader_.location();
    const mpz_class written = reader_.numeral();
    if (written < 1 || written > length) {
      refuse(start, fmt::format("the rule `{}` names a position that its sequent does not have; "
                                "positions count from 1, and there {} {}",
                                name_of(step.rule), length == 1 ? "is" : "are", length));
    }
    return static_cast<std::uint32_t>(written.get_ui() - 1);
  }

  Reader& reader_;
  syntax::DerivationBlock block_;
  std::unordered_map<std::string, StepId> labels_;
  std::vector<Reference> references_;
};

}  // namespace

syntax::DerivationBlock parse_derivation(Reader& reader) { return DerivationParser(reader).run(); }

}  // namespace ctc::frontend
