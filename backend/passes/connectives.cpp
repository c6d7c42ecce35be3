#include "backend/passes/connectives.hpp"

#include <algorithm>
#include <utility>

#include "base/visit.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

class Expander {
 public:
  explicit Expander(Program& program)
      : program_(program), gives_truth_(program.definitions.size(), true) {
    for (const Component& group : components_of(program).in_order) {
      for (bool changed = true; changed;) {
        changed = false;
        for (const std::uint32_t node : group.nodes) {
          const bool truth = is_truth(program.definitions[DefinitionId{node}].body);
          changed = std::exchange(gives_truth_[DefinitionId{node}], truth) != truth || changed;
        }
      }
    }
  }

  TermId expand(TermId term) {
    const auto* operation = program_.as<Operation>(term);
    if (operation == nullptr || !is_connective(operation->primitive)) {
      return map_children(program_, term, [&](TermId child) { return expand(child); });
    }
    TermId second = expand(operation->operands[1]);
    if (!is_truth(operation->operands[1])) {
      second = program_.operation(Primitive::NotEqual, {second, program_.numeral(0)});
    }
    const bool is_and = operation->primitive == Primitive::And;
    return program_.add(Match{expand(operation->operands[0]), is_and ? program_.numeral(0) : second,
                              program_.fresh(Type()), is_and ? second : program_.numeral(1)});
  }

 private:
  /// Whether the value of `term` is always 0 or 1.
  bool is_truth(TermId term) {
    return by_cases(
        program_.terms[term].form, [](const Numeral& numeral) { return numeral.value <= 1; },
        [](const Operation& operation) {
          const Primitive primitive = operation.primitive;
          return primitive == Primitive::Not || is_comparison(primitive) ||
                 is_connective(primitive);
        },
        [&](const Global& global) { return gives_truth_[global.definition]; },
        [&](const Apply& apply) { return is_truth(apply.function); },
        [&](const Let& let) { return is_truth(let.body); },
        [&](const Match& match) { return is_truth(match.if_zero) && is_truth(match.if_successor); },
        [&](const Case& form) {
          return std::ranges::all_of(form.arms, [&](const Arm& arm) { return is_truth(arm.body); });
        },
        [](const auto&) { return false; });
  }

  Program& program_;
  Store<DefinitionId, bool> gives_truth_;
};

}  // namespace

Program expand_connectives(Program program) {
  Expander expander(program);
  for (Definition& definition : program.definitions)
    definition.body = expander.expand(definition.body);
  return program;
}

}  // namespace ctc::backend
