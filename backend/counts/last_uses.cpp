#include "backend/counts/last_uses.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <utility>

namespace ctc::backend {
namespace {

using namespace ir;

using Live = std::set<Register>;

void use(Operand& operand, Live& live) {
  const Register* held = operand.held();
  operand.is_last_use = held != nullptr && live.insert(*held).second;
}

bool only_borrows(Opcode opcode, std::size_t position) {
  return opcode == Opcode::IsReady || opcode == Opcode::IsCheapClosure ||
         opcode == Opcode::IsCheapPower || opcode == Opcode::Fetch || opcode == Opcode::Size ||
         opcode == Opcode::Open || (opcode == Opcode::Keep && position == 0);
}

void release_first(Block& block, const Live& held, const Live& used) {
  std::vector<Instruction> releases;
  for (const Register candidate : held) {
    if (!used.contains(candidate)) releases.push_back(release_of(candidate));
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
  if (const Register* tested = choice.operands.front().held()) before.insert(*tested);
  for (std::size_t index = 0; index < used.size(); ++index)
    release_first(choice.branches[index], before, used[index]);
  return before;
}

void drop_unused_results(Instruction& instruction, Live& live, std::vector<Instruction>& after) {
  if (instruction.result && live.erase(*instruction.result) == 0)
    after.push_back(release_of(*instruction.result));
  for (std::optional<Register>& field : instruction.fields) {
    if (!field || live.erase(*field) > 0) continue;
    instruction.opcode == Opcode::Open ? field.reset() : after.push_back(release_of(*field));
  }
}

/// Works backwards from the registers that are live after the block to those live before it.
Live assign(Block& block, Live live) {
  use(block.result, live);
  std::vector<Instruction> reversed;
  for (Instruction& instruction : std::views::reverse(block.instructions)) {
    drop_unused_results(instruction, live, reversed);
    if (!instruction.branches.empty()) {
      live = assign_branches(instruction, live);
    } else {
      for (std::size_t position = 0; position < instruction.operands.size(); ++position) {
        Operand& operand = instruction.operands[position];
        use(operand, live);
        if (only_borrows(instruction.opcode, position) &&
            std::exchange(operand.is_last_use, false)) {
          reversed.push_back(release_of(*operand.held()));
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

Instruction release_of(Register dead) {
  return {.opcode = Opcode::Release, .operands = {{dead, true}}};
}

void mark_last_uses(Function& function) {
  Live inputs(function.parameters.begin(), function.parameters.end());
  inputs.insert(function.captures.begin(), function.captures.end());
  release_first(function.body, inputs, assign(function.body, {}));
}

}  // namespace ctc::backend
