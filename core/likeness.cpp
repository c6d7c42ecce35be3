#include "core/likeness.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/visit.hpp"
#include "core/traversal.hpp"

namespace ctc::core {
namespace {

class Likeness {
 public:
  explicit Likeness(const Program& program) : program_(program) {}

  bool holds(TermId left, TermId right) {
    const Form& first = program_.terms[left].form;
    const Form& second = program_.terms[right].form;
    if (first.index() != second.index() || program_.type_of(left) != program_.type_of(right) ||
        !same_label(first, right)) {
      return false;
    }
    std::vector<VariableId> binders;
    for_each_binder(second, [&](VariableId variable) { binders.push_back(variable); });
    // Forms on data of different types may differ in length, and then their scrutinees differ.
    auto binder = binders.begin();
    for_each_binder(first, [&](VariableId variable) {
      if (binder != binders.end()) renamed_[variable] = *binder++;
    });
    return std::ranges::equal(children_of(first), children_of(second),
                              [&](TermId one, TermId other) { return holds(one, other); });
  }

 private:
  static std::vector<TermId> children_of(const Form& form) {
    std::vector<TermId> children;
    for_each_child(form, [&](TermId child) { children.push_back(child); });
    return children;
  }

  bool same_label(const Form& form, TermId other) {
    return by_cases(
        form,
        [&](const Local& local) {
          const auto bound = renamed_.find(local.variable);
          return is_variable(program_, other,
                             bound != renamed_.end() ? bound->second : local.variable);
        },
        [&](const Global& global) {
          return global.definition == program_.as<Global>(other)->definition;
        },
        [&](const Numeral& numeral) { return numeral.value == program_.as<Numeral>(other)->value; },
        [&](const Operation& operation) {
          return operation.primitive == program_.as<Operation>(other)->primitive;
        },
        [&](const Construct& construct) {
          return construct.constructor == program_.as<Construct>(other)->constructor;
        },
        [](const auto&) { return true; });
  }

  const Program& program_;
  std::unordered_map<VariableId, VariableId> renamed_;
};

}  // namespace

bool are_alike(const Program& program, TermId left, TermId right) {
  return Likeness(program).holds(left, right);
}

}  // namespace ctc::core
