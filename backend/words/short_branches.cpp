#include "backend/words/short_branches.hpp"

#include <bit>
#include <span>
#include <utility>

namespace ctc::backend {
namespace {

using core::Primitive;

// Roughly in cycles, for both sides together.
constexpr unsigned dearest_flattened = 12;
constexpr unsigned too_dear = dearest_flattened + 1;
constexpr unsigned division_by_constant = 5;
constexpr std::size_t most_arguments_chosen = 4;

unsigned cost_of(std::span<const ir::Instruction> instructions);

unsigned cost_of_arithmetic(const ir::Instruction& instruction) {
  if (instruction.primitive == Primitive::Power) return too_dear;
  if (instruction.primitive != Primitive::Divide && instruction.primitive != Primitive::Remainder)
    return 1;
  const auto* divisor = std::get_if<ir::Small>(&instruction.operands[1].value);
  if (divisor == nullptr || *divisor == ir::Small{0}) return too_dear;
  return std::has_single_bit(static_cast<std::uint64_t>(*divisor)) ? 1 : division_by_constant;
}

unsigned cost_of(const ir::Instruction& instruction) {
  switch (instruction.opcode) {
    case ir::Opcode::Arithmetic:
      return cost_of_arithmetic(instruction);
    case ir::Opcode::Wrapping:
    case ir::Opcode::Defer:
      return 1;
    case ir::Opcode::Pack:
    case ir::Opcode::Unpack:
      return 0;
    case ir::Opcode::Branch:
      if (instruction.branching != ir::Branching::BothSides) return too_dear;
      return 1 + cost_of(instruction.branches[0].instructions) +
             cost_of(instruction.branches[1].instructions);
    default:
      return too_dear;
  }
}

unsigned cost_of(std::span<const ir::Instruction> instructions) {
  unsigned cost = 0;
  for (const ir::Instruction& instruction : instructions)
    cost = std::min(too_dear, cost + cost_of(instruction));
  return cost;
}

/// The positions at which the calls that end a choice's branches differ, if they can be one call.
std::vector<std::size_t> chosen_arguments(const ir::Function& function,
                                          const ir::Instruction& choice) {
  unsigned cost = 0;
  for (const ir::Block& branch : choice.branches) {
    if (branch.tail() == nullptr || branch.tail()->opcode != ir::Opcode::Call) return {};
    cost += cost_of(std::span(branch.instructions).first(branch.instructions.size() - 1));
  }
  const ir::Instruction& first = *choice.branches[0].tail();
  const ir::Instruction& second = *choice.branches[1].tail();
  if (cost > dearest_flattened || first.function != second.function) return {};
  std::vector<std::size_t> positions;
  for (std::size_t index = 0; index < first.operands.size(); ++index) {
    if (first.operands[index].value == second.operands[index].value) continue;
    if (!function.holding_of(first.operands[index]).is_number()) return {};
    positions.push_back(index);
  }
  if (positions.size() > most_arguments_chosen) return {};
  return positions;
}

/// The block ends in a choice between two calls.
void merge_calls(ir::Function& function, ir::Block& block,
                 const std::vector<std::size_t>& positions) {
  ir::Instruction& choice = block.instructions.back();
  ir::Instruction call = choice.branches.front().instructions.back();
  call.result = choice.result;
  // No tuple has one component, so the first is there twice.
  const std::size_t width = std::max<std::size_t>(positions.size(), 2);
  const core::Type type = core::Type::tuple(std::vector<core::Type>(width));
  const ir::Holding unboxed{.type = type, .is_unboxed = true};
  for (ir::Block& branch : choice.branches) {
    ir::Instruction packing{
        .opcode = ir::Opcode::Pack, .type = type, .result = function.registers.add(unboxed)};
    for (std::size_t index = 0; index < width; ++index)
      packing.operands.push_back(branch.tail()->operands[positions[index % positions.size()]]);
    branch.result = {*packing.result};
    branch.instructions.back() = std::move(packing);
  }
  choice.branching = ir::Branching::BothSides;
  choice.result = function.registers.add(unboxed);
  ir::Instruction unpacking{
      .opcode = ir::Opcode::Unpack, .operands = {{*choice.result}}, .type = type};
  for (const std::size_t position : positions) {
    const ir::Register chosen =
        function.registers.add(function.holding_of(call.operands[position]));
    unpacking.fields.emplace_back(chosen);
    call.operands[position] = {chosen};
  }
  unpacking.fields.resize(width);
  block.instructions.push_back(std::move(unpacking));
  block.instructions.push_back(std::move(call));
}

void flatten_in(ir::Function& function, ir::Block& block) {
  for (ir::Instruction& instruction : block.instructions) {
    if (instruction.opcode != ir::Opcode::Branch) continue;
    unsigned cost = 0;
    for (ir::Block& branch : instruction.branches) {
      flatten_in(function, branch);
      cost += cost_of(branch.instructions);
    }
    if (cost <= dearest_flattened) instruction.branching = ir::Branching::BothSides;
  }
  const ir::Instruction* tail = block.tail();
  if (tail == nullptr || tail->opcode != ir::Opcode::Branch) return;
  const std::vector<std::size_t> positions = chosen_arguments(function, *tail);
  if (!positions.empty()) merge_calls(function, block, positions);
}

}  // namespace

void flatten_short_branches(ir::Function& function) { flatten_in(function, function.body); }

}  // namespace ctc::backend
