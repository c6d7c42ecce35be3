// Appends instructions to the blocks of one function at a time, and knows which operand holds each
// variable of the term in hand.
#pragma once

#include <utility>
#include <vector>

#include "backend/ir/ir.hpp"
#include "core/ids.hpp"

namespace ctc::backend {

class BlockBuilder {
 public:
  explicit BlockBuilder(std::size_t variables) : operands_(variables) {}

  void start(ir::Function& function) { function_ = &function; }
  [[nodiscard]] const ir::Function& function() const { return *function_; }
  [[nodiscard]] ir::Holding holding_of(const ir::Operand& operand) const {
    return function_->holding_of(operand);
  }

  void bind(core::VariableId variable, ir::Operand operand) { operands_[variable] = operand; }
  [[nodiscard]] ir::Operand operand_of(core::VariableId variable) const {
    return operands_[variable];
  }

  /// Binds a variable anew until the end of the current block.
  void rebind(core::VariableId variable, ir::Operand operand) {
    rebound_.emplace_back(variable, std::exchange(operands_[variable], operand));
  }

  ir::Register new_register(ir::Holding holding) { return function_->registers.add(holding); }

  /// For an instruction with no result.
  void perform(ir::Instruction instruction) {
    if (instruction.opcode == ir::Opcode::Extend) function_->leaves_holes = true;
    instructions_.push_back(std::move(instruction));
  }

  ir::Operand emit(ir::Instruction instruction, ir::Holding holding = {}) {
    const ir::Register result = new_register(holding);
    instruction.result = result;
    instructions_.push_back(std::move(instruction));
    return {result};
  }

  ir::Operand arithmetic(core::Primitive primitive, ir::Operand left, ir::Operand right) {
    return emit(
        {.opcode = ir::Opcode::Arithmetic, .operands = {left, right}, .primitive = primitive});
  }

  template <class Build>
  ir::Block block(const Build& build) {
    std::vector<ir::Instruction> outer = std::exchange(instructions_, {});
    const std::size_t rebound_outside = rebound_.size();
    const ir::Operand result = build();
    for (; rebound_.size() > rebound_outside; rebound_.pop_back())
      bind(rebound_.back().first, rebound_.back().second);
    return {std::exchange(instructions_, std::move(outer)), result};
  }

  /// The result is held as that of the first branch is.
  template <class IfZero, class Otherwise>
  ir::Operand branch(ir::Operand number, const IfZero& if_zero, const Otherwise& otherwise,
                     ir::Branching branching = ir::Branching::Plain) {
    ir::Instruction instruction{
        .opcode = ir::Opcode::Branch, .operands = {number}, .branching = branching};
    const ir::Holding holding =
        holding_of(instruction.branches.emplace_back(block(if_zero)).result);
    instruction.branches.push_back(block(otherwise));
    return emit(std::move(instruction), holding);
  }

 private:
  ir::Function* function_ = nullptr;
  std::vector<ir::Instruction> instructions_;
  Store<core::VariableId, ir::Operand> operands_;
  std::vector<std::pair<core::VariableId, ir::Operand>> rebound_;
};

}  // namespace ctc::backend
