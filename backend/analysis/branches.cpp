#include "backend/analysis/branches.hpp"

namespace ctc::backend {

std::optional<Choice> choice_of(const core::Program& program, core::TermId term) {
  if (const auto* match = program.as<core::Match>(term))
    return Choice{match->scrutinee, {match->if_zero, match->if_successor}};
  const auto* cases = program.as<core::Case>(term);
  if (cases == nullptr) return std::nullopt;
  Choice choice{cases->scrutinee};
  for (const core::Arm& arm : cases->arms) choice.branches.push_back(arm.body);
  return choice;
}

std::vector<core::TermId> tails_of(const core::Program& program, core::TermId term) {
  if (const auto* let = program.as<core::Let>(term)) return {let->body};
  return choice_of(program, term).value_or(Choice{}).branches;
}

}  // namespace ctc::backend
