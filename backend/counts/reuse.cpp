#include "backend/counts/reuse.hpp"

#include <set>

namespace ctc::backend {
namespace {

// Each branch that does not use a spare has to free it.
constexpr std::size_t most_spares = 8;

class SpareKeeper {
 public:
  explicit SpareKeeper(ir::Function& function) : function_(function) {}

  /// A spare is known by the `Take` that can give it. Returns those of `spares` that are used.
  using Spares = std::vector<ir::Instruction*>;
  std::set<ir::Register> use_in(ir::Block& block, Spares spares) {
    std::set<ir::Register> used;
    for (ir::Instruction& instruction : block.instructions) {
      if (instruction.opcode == ir::Opcode::Take) {
        if (spares.size() == most_spares) spares.erase(spares.begin());
        spares.push_back(&instruction);
      } else if (instruction.makes_cell()) {
        instruction.spare = best_for(instruction, spares);
        if (instruction.spare) used.insert(*instruction.spare);
      } else {
        used.merge(use_in_branches(instruction, spares));
      }
      std::erase_if(spares, [&](const ir::Instruction* taking) {
        return taking->result && used.contains(*taking->result);
      });
    }
    for (const ir::Instruction& instruction : block.instructions) {
      if (instruction.opcode == ir::Opcode::Take && instruction.result)
        used.erase(*instruction.result);
    }
    return used;
  }

 private:
  std::set<ir::Register> use_in_branches(ir::Instruction& choice, const Spares& spares) {
    std::vector<std::set<ir::Register>> used;
    std::set<ir::Register> all;
    for (ir::Block& branch : choice.branches) {
      used.push_back(use_in(branch, spares));
      all.insert(used.back().begin(), used.back().end());
    }
    for (std::size_t index = 0; index < used.size(); ++index) {
      std::vector<ir::Instruction>& instructions = choice.branches[index].instructions;
      for (const ir::Register spare : all) {
        if (used[index].contains(spare)) continue;
        instructions.insert(instructions.begin(),
                            {.opcode = ir::Opcode::Free, .operands = {{spare, true}}});
      }
    }
    return all;
  }

  /// The spare of the right size that leaves the fewest words to write; of equals, the newest.
  std::optional<ir::Register> best_for(const ir::Instruction& making, const Spares& spares) {
    ir::Instruction* best = nullptr;
    std::size_t most_kept = 0;
    for (ir::Instruction* taking : spares) {
      if (taking->operands.size() != making.operands.size() + 1) continue;
      std::size_t kept = taking->constructor == making.constructor ? 1 : 0;
      for (std::size_t index = 0; index < making.operands.size(); ++index) {
        const ir::Operand& field = making.operands[index];
        if (field.held() != nullptr && field.value == taking->operands[index + 1].value) ++kept;
      }
      if (kept < most_kept) continue;
      most_kept = kept;
      best = taking;
    }
    if (best == nullptr) return std::nullopt;
    if (!best->result) best->result = function_.registers.add({best->type});
    return best->result;
  }

  ir::Function& function_;
};

}  // namespace

void reuse_cells(ir::Function& function) { SpareKeeper(function).use_in(function.body, {}); }

}  // namespace ctc::backend
