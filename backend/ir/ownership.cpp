#include "backend/ir/ownership.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <utility>

namespace ctc::backend {
namespace {

using namespace ir;

using Live = std::set<Register>;

Instruction release(Register dead) {
  return {.opcode = Opcode::Release, .operands = {{dead, true}}};
}

void use(Operand& operand, Live& live) {
  const auto* held = std::get_if<Register>(&operand.value);
  operand.is_last_use = held != nullptr && live.insert(*held).second;
}

bool only_borrows(Opcode opcode, std::size_t position) {
  return opcode == Opcode::IsReady || opcode == Opcode::IsCheapClosure ||
         opcode == Opcode::IsCheapPower || opcode == Opcode::Fetch ||
         (opcode == Opcode::Keep && position == 0);
}

void release_first(Block& block, const Live& held, const Live& used) {
  std::vector<Instruction> releases;
  for (const Register candidate : held) {
    if (!used.contains(candidate)) releases.push_back(release(candidate));
  }
  block.instructions.insert(block.instructions.begin(), releases.begin(), releases.end());
}

Live assign(Block& block, Live live);

Live assign_branches(Instruction& branch, const Live& after) {
  const Live in_zero = assign(branch.branches[0], after);
  const Live in_other = assign(branch.branches[1], after);
  Live before = in_zero;
  before.insert(in_other.begin(), in_other.end());
  Live held_in_zero = before;
  if (const auto* tested = std::get_if<Register>(&branch.operands.front().value)) {
    before.insert(*tested);
    held_in_zero.erase(*tested);  // Zero is not counted.
  }
  release_first(branch.branches[0], held_in_zero, in_zero);
  release_first(branch.branches[1], before, in_other);
  return before;
}

/// Works backwards from the registers that are live after the block to those live before it.
Live assign(Block& block, Live live) {
  use(block.result, live);
  std::vector<Instruction> reversed;
  for (Instruction& instruction : std::views::reverse(block.instructions)) {
    if (instruction.result && live.erase(*instruction.result) == 0)
      reversed.push_back(release(*instruction.result));
    if (instruction.opcode == Opcode::Branch) {
      live = assign_branches(instruction, live);
    } else {
      for (std::size_t position = 0; position < instruction.operands.size(); ++position) {
        Operand& operand = instruction.operands[position];
        use(operand, live);
        if (only_borrows(instruction.opcode, position) &&
            std::exchange(operand.is_last_use, false)) {
          reversed.push_back(release(std::get<Register>(operand.value)));
        }
      }
    }
    reversed.push_back(std::move(instruction));
  }
  std::ranges::reverse(reversed);
  block.instructions = std::move(reversed);
  return live;
}

}  // namespace

void assign_ownership(Function& function) {
  Live inputs(function.parameters.begin(), function.parameters.end());
  inputs.insert(function.captures.begin(), function.captures.end());
  release_first(function.body, inputs, assign(function.body, {}));
}

}  // namespace ctc::backend
