#include "render/pictures/coterms.hpp"

namespace ctc::render {
namespace {

using namespace core;

constexpr std::size_t line_width = 100;

/// As it stands before its fields.
std::string constructor_of(const Step& step) {
  const Type type = step.conclusion.result;
  if (type.is_tuple()) return "(" + std::string(type.arguments().size() - 1, ',') + ")";
  return type.is_list() && step.constructor == cons ? "(::)"
                                                    : type.constructors()[step.constructor].name;
}

class CotermPrinter {
 public:
  CotermPrinter(const Derivation& steps, const Store<StepId, std::string>& labels, bool unfolds)
      : steps_(steps), labels_(labels), unfolds_(unfolds) {}

  std::string print(const Coterm& term) && {
    append(term, false);
    return std::move(line_);
  }

 private:
  [[nodiscard]] std::string name_for(StepId id) const {
    if (steps_[id].rule == Rule::Zero) return "0";
    if (steps_[id].rule == Rule::Numeral) return steps_[id].numeral.get_str();
    if (steps_[id].rule == Rule::Construct) return constructor_of(steps_[id]);
    return steps_[id].premisses.empty() ? std::string(name_of(steps_[id].rule)) : labels_[id];
  }

  void append(const Coterm& term, bool is_argument) {
    if (!term.head) {
      line_ += term.successors.get_str();
    } else if (is_argument && term.successors == 0 && term.arguments.empty()) {
      line_ += name_for(*term.head);
    } else if (line_.size() > line_width) {
      line_ += "…";
    } else {
      line_ += is_argument ? "(" : "";
      if (term.successors > 0)
        line_ += term.successors == 1 ? "succ (" : "succ^" + term.successors.get_str() + " (";
      append_head(*term.head);
      for (const auto& argument : term.arguments) {
        line_ += ' ';
        append(*argument, true);
      }
      line_.append((term.successors > 0 ? 1U : 0U) + (is_argument ? 1U : 0U), ')');
    }
  }

  void append_head(StepId id) {
    line_ += unfolds_ && !steps_[id].premisses.empty() ? std::string(name_of(steps_[id].rule))
                                                       : name_for(id);
    if (!unfolds_) return;
    for (const StepId premiss : steps_[id].premisses) line_ += " " + name_for(premiss);
  }

  const Derivation& steps_;
  const Store<StepId, std::string>& labels_;
  bool unfolds_;
  std::string line_;
};

}  // namespace

std::string print_coterm(const Coterm& term, const Derivation& steps,
                         const Store<StepId, std::string>& labels) {
  const std::string unfolded = CotermPrinter(steps, labels, true).print(term);
  return unfolded.size() <= line_width ? std::string(unfolded)
                                       : CotermPrinter(steps, labels, false).print(term);
}

}  // namespace ctc::render
