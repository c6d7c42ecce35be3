#include "backend/words/overflow_signs.hpp"

#include <algorithm>
#include <set>

namespace ctc::backend {
namespace {

// No run is long enough to overflow a word by adding up numbers much shorter than this, and a short
// factor that does so soon overflows two.
constexpr std::uint64_t least_long_summand = std::uint64_t{1} << 32U;
constexpr std::uint64_t least_long_factor = std::uint64_t{1} << 10U;

bool computes(const ir::Instruction& step, core::Primitive primitive) {
  return step.opcode == ir::Opcode::Arithmetic && step.primitive == primitive;
}

bool gives_remainder(const ir::Instruction& step) {
  return computes(step, core::Primitive::Remainder) || step.opcode == ir::Opcode::MultiplyModulo;
}

/// `reduced` has the registers that hold remainders and truths.
OverflowSigns signs_of_step(const ir::Instruction& step, const std::set<ir::Register>& reduced) {
  using core::Primitive;
  using ir::Opcode;
  const auto is_unbounded = [&](const ir::Operand& operand) {
    return operand.held() != nullptr && !reduced.contains(*operand.held());
  };
  const auto has_below = [&](std::uint64_t bound) {
    return std::ranges::any_of(
        step.operands, [&](const ir::Operand& operand) { return operand.is_number_below(bound); });
  };
  if (computes(step, Primitive::Add)) {
    return {.compounds = std::ranges::all_of(step.operands, is_unbounded),
            .adds = !has_below(least_long_summand)};
  }
  if (computes(step, Primitive::Multiply)) {
    return {.compounds = std::ranges::any_of(step.operands, is_unbounded),
            .has_long_products = !has_below(least_long_factor)};
  }
  if (gives_remainder(step))
    return {.has_long_values = !step.operands.back().is_number_below(least_long_summand)};
  if (step.opcode == Opcode::Wrapping)
    return {.has_long_products = step.slot > 64, .has_long_values = true};
  return {.has_unbounded_step = computes(step, Primitive::Power) ||
                                step.opcode == Opcode::Numeral || step.opcode == Opcode::Thunk,
          .makes_closures = step.opcode == Opcode::Closure};
}

}  // namespace

void OverflowSigns::include(const OverflowSigns& other) {
  has_unbounded_step = has_unbounded_step || other.has_unbounded_step;
  makes_closures = makes_closures || other.makes_closures;
  compounds = compounds || other.compounds;
  has_long_products = has_long_products || other.has_long_products;
  adds = adds || other.adds;
  has_long_values = has_long_values || other.has_long_values;
}

OverflowSigns overflow_signs_of(const ir::Function& function) {
  OverflowSigns signs;
  std::set<ir::Register> reduced;
  for_each_instruction(function.body, [&](const ir::Instruction& step) {
    signs.include(signs_of_step(step, reduced));
    if (gives_remainder(step) ||
        (step.opcode == ir::Opcode::Arithmetic && is_comparison(step.primitive)))
      reduced.insert(*step.result);
  });
  return signs;
}

}  // namespace ctc::backend
