#include "backend/analysis/speculation.hpp"

#include <algorithm>

#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using namespace core;

using Bound = std::vector<VariableId>;

constexpr int largest_size = 96;
constexpr int most_doublings = 4;
constexpr int doublings_in_a_closure = 2;
constexpr unsigned largest_plain_exponent = 4;

bool is_bound(const Bound& bound, VariableId variable) {
  return std::ranges::count(bound, variable) > 0;
}

bool needs_only_ready_operands(const Speculation& plan) {
  return plan.cheap_closures.empty() && plan.powers.empty();
}

void note_kind_of_work(const Form& form, Speculation& plan) {
  if (std::holds_alternative<Operation>(form) || std::holds_alternative<Match>(form))
    plan.does_arithmetic = true;
  const auto has_fields = [](const Arm& arm) { return !arm.fields.empty(); };
  if (std::ranges::any_of(arms_of(form), has_fields)) plan.reads_fields = true;
}

}  // namespace

Speculator::Speculator(const Program& program, const ClosureArities& arities)
    : program_(program), arities_(arities), of_definitions_(program.definitions.size()) {
  // A recursive definition calls one that has no entry yet, and so gets none.
  for (const DefinitionId id : reachable_definitions(program)) {
    const auto plan = of(program.definitions[id].body);
    if (plan && needs_only_ready_operands(*plan)) of_definitions_[id] = plan;
  }
}

std::optional<Speculation> Speculator::of(TermId term) const {
  Speculation plan;
  Bound bound;
  return add(term, plan, bound) ? std::optional(std::move(plan)) : std::nullopt;
}

bool Speculator::is_cheap_function(TermId body) const {
  const auto plan = of(body);
  return plan && needs_only_ready_operands(*plan) && !plan->reads_fields &&
         plan->doublings <= doublings_in_a_closure;
}

bool Speculator::add(TermId term, Speculation& plan, Bound& bound) const {
  if (++plan.size > largest_size) return false;
  if (program_.as<Lambda>(term) != nullptr) return true;
  if (const auto* numeral = program_.as<Numeral>(term))
    return mpz_sizeinbase(numeral->value.get_mpz_t(), 2) <= runtime::most_bits_speculated;
  if (const auto* local = program_.as<Local>(term)) {
    if (!is_bound(bound, local->variable)) unite(plan.ready, {local->variable});
    return true;
  }
  if (program_.as<Size>(term) != nullptr) return false;
  const Form& form = program_.terms[term].form;
  note_kind_of_work(form, plan);
  for_each_binder(form, [&](VariableId variable) { bound.push_back(variable); });
  bool cheap = true;
  if (program_.as<Apply>(term) != nullptr || program_.as<Global>(term) != nullptr) {
    cheap = add_call(call_shape_of(program_, term), plan, bound);
    for (const TermId argument : spine_of(program_, term).arguments)
      cheap = cheap && add(argument, plan, bound);
  } else {
    cheap = program_.as<Operation>(term) == nullptr || add_operation(term, plan, bound);
    for_each_child(form, [&](TermId child) { cheap = cheap && add(child, plan, bound); });
  }
  return cheap && plan.size <= largest_size && plan.doublings <= most_doublings &&
         !(plan.reads_fields && plan.does_arithmetic);
}

bool Speculator::add_operation(TermId term, Speculation& plan, const Bound& bound) const {
  const auto& [primitive, operands] = *program_.as<Operation>(term);
  const auto* first = program_.as<Numeral>(operands.front());
  const auto* last = program_.as<Numeral>(operands.back());
  switch (primitive) {
    case Primitive::Multiply:
      if (first == nullptr && last == nullptr) ++plan.doublings;
      return true;
    case Primitive::Power:
      if (last != nullptr && last->value <= largest_plain_exponent) {
        plan.doublings += last->value <= 2 ? 1 : 2;
        return true;
      }
      plan.powers.push_back(term);
      return std::ranges::all_of(operands, [&](TermId operand) {
        const auto* local = program_.as<Local>(operand);
        return local != nullptr ? !is_bound(bound, local->variable) : program_.is_atom(operand);
      });
    default:
      return true;
  }
}

bool Speculator::add_call(const CallShape& call, Speculation& plan, const Bound& bound) const {
  if (call.callee != nullptr) {
    const auto& callee = of_definitions_[call.callee_id];
    if (!callee || !call.rest.empty()) return false;
    plan.size += callee->size;
    plan.doublings += callee->doublings;
    plan.reads_fields = plan.reads_fields || callee->reads_fields;
    plan.does_arithmetic = plan.does_arithmetic || callee->does_arithmetic;
    return true;
  }
  const auto* function = program_.as<Local>(call.head);
  if (function == nullptr || is_bound(bound, function->variable) ||
      call.rest.size() != arities_.of(call.rest_type)) {
    return false;
  }
  unite(plan.cheap_closures, {function->variable});
  plan.doublings += doublings_in_a_closure;
  plan.does_arithmetic = true;
  return true;
}

}  // namespace ctc::backend
