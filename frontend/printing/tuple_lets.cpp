#include "frontend/printing/tuple_lets.hpp"

#include <algorithm>

#include "core/need.hpp"

namespace ctc::frontend {

using namespace core;

std::vector<VariableId> TupleLet::variables() const {
  std::vector<VariableId> named;
  for (const auto& component : components) {
    if (component) named.push_back(*component);
  }
  return named;
}

std::optional<std::size_t> projected_in(const Program& program, const Case& form) {
  return program.type_of(form.scrutinee).is_tuple() ? projected_by(program, form) : std::nullopt;
}

std::optional<Case> TupleLets::as_case(TermId term) {
  const auto* let = program_.as<Let>(term);
  const auto* form = program_.as<Case>(let != nullptr ? let->body : term);
  if (form == nullptr) return std::nullopt;
  if (let == nullptr) return *form;
  const bool is_idle = program_.variables[let->variable].name.empty() &&
                       is_variable(program_, form->scrutinee, let->variable) &&
                       std::ranges::none_of(form->arms, [&](const Arm& arm) {
                         return free_.occurs(let->variable, arm.body);
                       });
  return is_idle ? std::optional(Case{let->value, form->arms}) : std::nullopt;
}

std::optional<TupleLet> TupleLets::as_let(TermId term) {
  if (const auto form = as_case(term)) return of_match(*form);
  const auto* let = program_.as<Let>(term);
  if (let == nullptr) return std::nullopt;
  if (auto own = of_projections(term)) return own;
  auto inner = of_projections(let->body);
  if (!inner || !program_.variables[let->variable].name.empty() ||
      !is_variable(program_, inner->tuple, let->variable) ||
      free_.occurs(let->variable, inner->body))
    return std::nullopt;
  inner->tuple = let->value;
  return inner;
}

std::optional<TupleLet> TupleLets::of_match(const Case& form) {
  if (!program_.type_of(form.scrutinee).is_tuple()) return std::nullopt;
  const Arm& arm = form.arms.front();
  const auto* tuple = program_.as<Local>(form.scrutinee);
  if (!projected_in(program_, form) && (tuple == nullptr || !fields_.contains(tuple->variable))) {
    // A thread must not depend on what is seen of the body's needs once that is printed too.
    if (is_recursive_ && tuple != nullptr) return std::nullopt;
    if (!surely_needs(program_, arm.body, arm.fields)) return std::nullopt;
  }
  return TupleLet{form.scrutinee, {arm.fields.begin(), arm.fields.end()}, arm.body};
}

std::optional<TupleLet> TupleLets::of_projections(TermId term) {
  TupleLet result{{}, {}, term};
  std::size_t count = 0;
  while (const auto* let = program_.as<Let>(result.body)) {
    const auto* form = program_.as<Case>(let->value);
    const auto position = form != nullptr ? projected_in(program_, *form) : std::nullopt;
    const auto* tuple = position ? program_.as<Local>(form->scrutinee) : nullptr;
    if (!position || tuple == nullptr) break;
    if (count == 0) {
      result.tuple = form->scrutinee;
      result.components.resize(form->arms.front().fields.size());
    }
    if (!is_variable(program_, result.tuple, tuple->variable) || result.components[*position])
      break;
    result.components[*position] = let->variable;
    result.body = let->body;
    ++count;
  }
  return count > 0 ? std::optional(std::move(result)) : std::nullopt;
}

}  // namespace ctc::frontend
