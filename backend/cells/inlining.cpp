#include "backend/cells/inlining.hpp"

#include <utility>

#include "backend/ir/module_graph.hpp"

namespace ctc::backend {
namespace {

// In instructions.
constexpr std::size_t largest_builder = 200;
constexpr std::size_t most_added_to_one = 400;
constexpr std::size_t least_added_to_all = 1600;
constexpr std::size_t module_size_per_added = 4;

bool makes_cells(const ir::Function& function) {
  bool found = false;
  for_each_instruction(function.body, [&](const ir::Instruction& instruction) {
    found = found || instruction.makes_cell();
  });
  return found;
}

class Inliner {
 public:
  explicit Inliner(ir::Module& module) : module_(module), graph_(module) {
    for (const ir::FunctionId id : module.functions.ids()) {
      const ir::Function& function = module.functions[id];
      const std::size_t size = function.size();
      room_ += size / module_size_per_added;
      const bool is_builder =
          !graph_.is_recursive(id) && size <= largest_builder && makes_cells(function);
      builder_sizes_.add(is_builder ? size : 0);
    }
  }

  void run() {
    for (const ir::FunctionId id : module_.functions.ids()) {
      if (!graph_.is_recursive(id)) continue;
      caller_ = &module_.functions[id];
      room_in_caller_ = most_added_to_one;
      inline_in(caller_->body);
    }
  }

 private:
  void inline_in(ir::Block& block) {
    for (ir::Instruction& instruction : block.instructions) {
      for (ir::Block& branch : instruction.branches) inline_in(branch);
      if (instruction.opcode != ir::Opcode::Call) continue;
      const std::size_t size = builder_sizes_[instruction.function];
      const auto is_data = [&](const ir::Operand& given) {
        return caller_->holding_of(given).is_boxed_data() && !caller_->holding_of(given).is_lazy;
      };
      const auto subject = std::ranges::find_if(instruction.operands, is_data);
      if (size == 0 || size > std::min(room_, room_in_caller_) ||
          subject == instruction.operands.end())
        continue;
      room_ -= size;
      room_in_caller_ -= size;
      // A match with one branch is a block within a block, until the cells are folded.
      const core::Type type = caller_->holding_of(*subject).type;
      instruction = {.opcode = ir::Opcode::Case,
                     .operands = {*subject},
                     .type = type,
                     .branches = {body_for(instruction)},
                     .targets = std::vector<std::uint32_t>(type.constructors().size()),
                     .result = instruction.result};
    }
  }

  ir::Block body_for(const ir::Instruction& call) {
    const ir::Function& callee = module_.functions[call.function];
    Store<ir::Register, ir::Operand> copies;
    for (const ir::Holding holding : callee.registers)
      copies.add({caller_->registers.add(holding)});
    for (std::size_t index = 0; index < call.operands.size(); ++index)
      copies[callee.parameters[index]] = call.operands[index];
    const auto rename = [&](ir::Operand& operand) {
      if (operand.held() != nullptr) operand = copies[*operand.held()];
    };
    const auto rename_result = [&](std::optional<ir::Register>& held) {
      if (held) held = *copies[*held].held();
    };
    ir::Block body = callee.body;
    rename(body.result);
    for_each_instruction(body, [&](ir::Instruction& instruction) {
      std::ranges::for_each(instruction.operands, rename);
      std::ranges::for_each(instruction.fields, rename_result);
      rename_result(instruction.result);
      for (ir::Block& branch : instruction.branches) rename(branch.result);
    });
    return body;
  }

  ir::Module& module_;
  ModuleGraph graph_;
  Store<ir::FunctionId, std::size_t> builder_sizes_;  ///< 0 for the other functions.
  std::size_t room_ = least_added_to_all;
  ir::Function* caller_ = nullptr;
  std::size_t room_in_caller_ = 0;
};

}  // namespace

void inline_builders(ir::Module& module) { Inliner(module).run(); }

}  // namespace ctc::backend
