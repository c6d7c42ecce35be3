#include "backend/recurrences/hoisted_tests.hpp"

#include <algorithm>
#include <optional>

#include "backend/analysis/branches.hpp"

namespace ctc::backend {
namespace {

class TestHoister {
 public:
  TestHoister(core::Program& program, const Components& groups, core::DefinitionId loop)
      : program_(program), groups_(groups), loop_(loop) {}

  /// The branches share the rest of the sum, and its variables, whose scopes are apart.
  core::TermId hoist(core::TermId term) {
    const auto test = room_ > 0 ? test_among_operands(term) : std::nullopt;
    if (test) {
      --room_;
      term = map_tails(program_, *test,
                       [&](core::TermId branch) { return replaced(term, *test, branch); });
    }
    if (tails_of(program_, term).empty()) return term;
    return map_tails(program_, term, [&](core::TermId tail) { return hoist(tail); });
  }

 private:
  [[nodiscard]] bool recurses(core::TermId term) const {
    return std::ranges::any_of(subterms_of(program_, term), [&](core::TermId part) {
      const auto* global = program_.as<core::Global>(part);
      return global != nullptr && groups_.together(loop_, global->definition);
    });
  }

  [[nodiscard]] std::optional<core::TermId> test_among_operands(core::TermId term) const {
    const auto* operation = program_.as<core::Operation>(term);
    if (operation == nullptr) return std::nullopt;
    for (const core::TermId operand : operation->operands) {
      const auto* match = program_.as<core::Match>(operand);
      if (match != nullptr && !recurses(match->scrutinee) && recurses(operand)) return operand;
      if (const auto inner = test_among_operands(operand)) return inner;
    }
    return std::nullopt;
  }

  core::TermId replaced(core::TermId term, core::TermId test, core::TermId branch) {
    if (term == test) return branch;
    if (program_.as<core::Operation>(term) == nullptr) return term;
    return map_children(program_, term,
                        [&](core::TermId operand) { return replaced(operand, test, branch); });
  }

  core::Program& program_;
  const Components& groups_;
  core::DefinitionId loop_;
  int room_ = 7;  ///< Each may double the body.
};

}  // namespace

core::TermId with_tests_hoisted(core::Program& program, const Components& groups,
                                core::DefinitionId loop) {
  return TestHoister(program, groups, loop).hoist(program.definitions[loop].body);
}

}  // namespace ctc::backend
