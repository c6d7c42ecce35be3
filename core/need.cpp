#include "core/need.hpp"

#include <algorithm>
#include <unordered_set>

#include "base/visit.hpp"

namespace ctc::core {
namespace {

class Need {
 public:
  Need(const Program& program, std::span<const VariableId> variables)
      : program_(program), variables_(variables.begin(), variables.end()) {}

  bool in(TermId term) {
    return by_cases(
        program_.terms[term].form,
        [&](const Local& local) { return variables_.contains(local.variable); },
        [](const Global&) { return false; }, [](const Numeral&) { return false; },
        [&](const Operation& form) {
          return in_any(std::span(form.operands)
                            .first(is_connective(form.primitive) ? 1 : form.operands.size()));
        },
        [&](const Apply& apply) { return in(apply.function); }, [](const Lambda&) { return false; },
        [&](const Let& let) {
          if (in(let.value)) variables_.insert(let.variable);
          return in(let.body);
        },
        [&](const Match& match) {
          return in(match.scrutinee) || (in(match.if_zero) && in(match.if_successor));
        },
        [&](const Rec& rec) { return in(rec.counter); },
        [&](const Construct& construct) { return in_any(construct.fields); },
        [&](const Case& form) {
          return in(form.scrutinee) ||
                 std::ranges::all_of(form.arms, [&](const Arm& arm) { return in(arm.body); });
        },
        [&](const Fold& fold) { return in(fold.scrutinee); },
        [&](const Size& size) { return in(size.operand); });
  }

 private:
  bool in_any(std::span<const TermId> terms) {
    return std::ranges::any_of(terms, [&](TermId term) { return in(term); });
  }

  const Program& program_;
  std::unordered_set<VariableId> variables_;
};

}  // namespace

bool surely_needs(const Program& program, TermId term, std::span<const VariableId> variables) {
  return Need(program, variables).in(term);
}

}  // namespace ctc::core
