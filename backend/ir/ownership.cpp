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
         opcode == Opcode::IsCheapPower || opcode == Opcode::Fetch || opcode == Opcode::Size ||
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

Live assign_branches(Instruction& choice, const Live& after) {
  std::vector<Live> used;
  Live before;
  for (Block& branch : choice.branches) {
    const Live& in_branch = used.emplace_back(assign(branch, after));
    before.insert(in_branch.begin(), in_branch.end());
  }
  const auto* tested = std::get_if<Register>(&choice.operands.front().value);
  if (tested != nullptr) {
    before.insert(*tested);
    if (choice.opcode == Opcode::Branch) used.front().insert(*tested);  // Zero is not counted.
  }
  for (std::size_t index = 0; index < used.size(); ++index)
    release_first(choice.branches[index], before, used[index]);
  return before;
}

void forget_unused_fields(Instruction& instruction, Live& live) {
  for (std::optional<Register>& field : instruction.fields) {
    if (field && live.erase(*field) == 0) field.reset();
  }
}

/// Works backwards from the registers that are live after the block to those live before it.
Live assign(Block& block, Live live) {
  use(block.result, live);
  std::vector<Instruction> reversed;
  for (Instruction& instruction : std::views::reverse(block.instructions)) {
    if (instruction.result && live.erase(*instruction.result) == 0)
      reversed.push_back(release(*instruction.result));
    forget_unused_fields(instruction, live);
    if (!instruction.branches.empty()) {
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
