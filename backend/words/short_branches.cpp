#include "backend/words/short_branches.hpp"

#include <bit>
#include <set>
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
constexpr int most_steps_tried = 40;
constexpr std::size_t most_steps_on_tiny_side = 3;
constexpr std::uint64_t largest_erratic_divisor = 16;

unsigned cost_of(std::span<const ir::Instruction> instructions);

unsigned cost_of_arithmetic(const ir::Instruction& instruction) {
  if (instruction.primitive == Primitive::Power) return too_dear;
  if (instruction.primitive != Primitive::Divide && instruction.primitive != Primitive::Remainder)
    return 1;
  const std::uint64_t divisor = instruction.operands[1].number().value_or(0);
  if (divisor == 0) return too_dear;
  return std::has_single_bit(divisor) ? 1 : division_by_constant;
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

/// Flattens all that is short in a choice, which is in `block`, and then the choice itself.
void flatten_whole(ir::Function& function, ir::Block& block, ir::Instruction& choice) {
  unsigned cost = 0;
  for (ir::Block& branch : choice.branches) {
    // Merging calls adds instructions at the end.
    for (std::size_t index = 0, count = branch.instructions.size(); index < count; ++index) {
      if (branch.instructions[index].opcode == ir::Opcode::Branch)
        flatten_whole(function, branch, branch.instructions[index]);
    }
    cost += cost_of(branch.instructions);
  }
  if (cost <= dearest_flattened) choice.branching = ir::Branching::BothSides;
  if (&choice != block.tail()) return;
  const std::vector<std::size_t> positions = chosen_arguments(function, choice);
  if (!positions.empty()) merge_calls(function, block, positions);
}

bool is_tiny(const ir::Block& side) {
  return side.instructions.size() <= most_steps_on_tiny_side &&
         std::ranges::all_of(side.instructions, [](const ir::Instruction& step) {
           return step.branches.empty() && cost_of(step) <= 1;
         });
}

class Flattener {
 public:
  explicit Flattener(ir::Function& function) : function_(function) {}

  void flatten_in(ir::Block& block) {
    for (std::size_t index = 0, count = block.instructions.size(); index < count; ++index) {
      ir::Instruction& instruction = block.instructions[index];
      if (instruction.opcode == ir::Opcode::Arithmetic) note(instruction);
      if (instruction.opcode != ir::Opcode::Branch) continue;
      if (is_erratic(instruction.operands.front()) && flattens(block, index)) continue;
      for (ir::Block& branch : instruction.branches) flatten_in(branch);
      if (&instruction != block.tail() && std::ranges::all_of(instruction.branches, is_tiny))
        instruction.branching = ir::Branching::BothSides;
    }
  }

 private:
  [[nodiscard]] bool is_erratic(const ir::Operand& operand) const {
    return operand.held() != nullptr && erratic_.contains(*operand.held());
  }

  void note(const ir::Instruction& step) {
    const bool divides =
        step.primitive == Primitive::Remainder || step.primitive == Primitive::Divide;
    if (divides
            ? step.operands[1].is_number_below(largest_erratic_divisor + 1)
            : std::ranges::any_of(step.operands, [&](auto& given) { return is_erratic(given); }))
      erratic_.insert(*step.result);
  }

  /// The tests inside a choice are flattened only for its sake, so it is all of them or none.
  bool flattens(ir::Block& block, std::size_t index) {
    const std::span<const ir::Instruction> choice(&block.instructions[index], 1);
    if (int room = most_steps_tried; !fits(choice, room)) return false;
    ir::Block trial{{choice.front()}, block.tail() == choice.data() ? block.result : ir::small(0)};
    flatten_whole(function_, trial, trial.instructions.front());
    if (trial.instructions.front().branching != ir::Branching::BothSides) return false;
    block.instructions[index] = trial.instructions.front();
    block.instructions.insert(block.instructions.end(), trial.instructions.begin() + 1,
                              trial.instructions.end());
    return true;
  }

  static bool fits(std::span<const ir::Instruction> steps, int& room) {
    return std::ranges::all_of(steps, [&](const ir::Instruction& step) {
      --room;
      return room >= 0 && std::ranges::all_of(step.branches, [&](const ir::Block& branch) {
               return fits(branch.instructions, room);
             });
    });
  }

  ir::Function& function_;
  std::set<ir::Register> erratic_;  ///< What comes of the last digits of a number.
};

}  // namespace

void flatten_short_branches(ir::Function& function) {
  Flattener(function).flatten_in(function.body);
}

}  // namespace ctc::backend
