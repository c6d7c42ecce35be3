#include "backend/cells/known_cells.hpp"

#include <ranges>
#include <utility>

namespace ctc::backend {
namespace {

using ir::Opcode;
using ir::Operand;
using ir::Register;

class CellFolder {
 public:
  explicit CellFolder(ir::Function& function)
      : function_(function),
        aliases_(function.registers.size()),
        known_(function.registers.size()),
        opened_from_(function.registers.size()) {}

  void fold(ir::Block& block) {
    std::vector<ir::Instruction> outer = std::exchange(out_, {});
    block.result = whole(splice(block));
    block.instructions = std::exchange(out_, std::move(outer));
  }

 private:
  struct Knowledge {
    std::optional<std::uint32_t> constructor{};
    std::vector<Operand> fields{};  ///< Empty until they are known.
    bool is_postponed = false;
    std::optional<Register> made{};  ///< Where a postponed product has been made on this path.
  };

  /// Until the end of the current branch.
  void learn(Register cell, Knowledge knowledge) {
    forgotten_.emplace_back(cell, std::exchange(known_[cell], std::move(knowledge)));
  }

  [[nodiscard]] Operand resolved(Operand operand) const {
    return operand.held() != nullptr ? aliases_[*operand.held()].value_or(operand) : operand;
  }

  Operand whole(Operand operand) {
    if (operand.held() == nullptr || !known_[*operand.held()].is_postponed) return operand;
    Knowledge product = known_[*operand.held()];
    if (!product.made) {
      const ir::Holding holding = function_.holding_of(operand);
      ir::Instruction making{.opcode = Opcode::Construct, .type = holding.type};
      for (const Operand& field : product.fields) making.operands.push_back(whole(field));
      product.made = making.result = function_.registers.add(holding);
      out_.push_back(std::move(making));
      learn(*operand.held(), product);
    }
    return {*product.made};
  }

  /// Adds a block's instructions to the current one, and gives its result.
  Operand splice(ir::Block& block) {
    for (ir::Instruction& instruction : block.instructions) {
      for (Operand& operand : instruction.operands) operand = resolved(operand);
      if (is_needless(instruction)) continue;
      for (Operand& operand : instruction.operands) operand = whole(operand);
      fold_branches(instruction);
      out_.push_back(std::move(instruction));
    }
    return resolved(block.result);
  }

  void fold_branches(ir::Instruction& choice) {
    std::vector<std::vector<std::uint32_t>> constructors(choice.branches.size());
    for (std::uint32_t index = 0; index < choice.targets.size(); ++index)
      constructors[choice.targets[index]].push_back(index);
    for (std::size_t index = 0; index < choice.branches.size(); ++index) {
      const std::size_t outside = forgotten_.size();
      if (constructors[index].size() == 1)
        learn(*choice.operands.front().held(), {constructors[index].front()});
      fold(choice.branches[index]);
      for (; forgotten_.size() > outside; forgotten_.pop_back())
        known_[forgotten_.back().first] = std::move(forgotten_.back().second);
    }
  }

  bool is_needless(ir::Instruction& instruction) {
    switch (instruction.opcode) {
      case Opcode::Case:
        return is_decided(instruction);
      case Opcode::Open:
        return is_open(instruction);
      case Opcode::Construct:
        return is_at_hand(instruction);
      case Opcode::Force:
        // An inlined function may have been given a value for a thunk.
        if (function_.holding_of(instruction.operands.front()).is_lazy) return false;
        aliases_[*instruction.result] = instruction.operands.front();
        return true;
      default:
        return false;
    }
  }

  bool is_decided(ir::Instruction& choice) {
    const auto constructor = known_[*choice.operands.front().held()].constructor;
    if (!constructor && choice.branches.size() > 1) return false;
    aliases_[*choice.result] = splice(choice.branches[choice.targets[constructor.value_or(0)]]);
    return true;
  }

  bool is_open(const ir::Instruction& opening) {
    const Register cell = *opening.operands.front().held();
    std::vector<Operand> fields = known_[cell].fields;
    if (!fields.empty()) {
      for (std::size_t index = 0; index < fields.size(); ++index)
        aliases_[*opening.fields[index]] = fields[index];
      return true;
    }
    for (const std::optional<Register> field : opening.fields) {
      fields.push_back({*field});
      opened_from_[*field] = cell;
    }
    learn(cell, {opening.constructor, std::move(fields)});
    return false;
  }

  bool is_at_hand(const ir::Instruction& making) {
    aliases_[*making.result] = cell_like(making);
    if (aliases_[*making.result]) return true;
    const bool is_product = making.type.constructors().size() == 1 && !making.operands.empty();
    learn(*making.result, {making.constructor, making.operands, is_product});
    return is_product;
  }

  [[nodiscard]] std::optional<Operand> cell_like(const ir::Instruction& making) const {
    const auto are_same = [&](const Operand& one, const Operand& other) {
      return one.value == other.value ||
             (bare_constructor(one) && bare_constructor(one) == bare_constructor(other));
    };
    for (const Operand& field : making.operands) {
      const auto cell = field.held() != nullptr ? opened_from_[*field.held()] : std::nullopt;
      if (cell && function_.registers[*cell].type == making.type &&
          known_[*cell].constructor == making.constructor &&
          std::ranges::equal(known_[*cell].fields, making.operands, are_same))
        return Operand{*cell};
    }
    return std::nullopt;
  }

  /// The operand's constructor, if that is known and has no fields.
  [[nodiscard]] std::optional<std::uint32_t> bare_constructor(const Operand& operand) const {
    if (operand.held() == nullptr) return std::nullopt;
    const auto constructor = known_[*operand.held()].constructor;
    const core::Type type = function_.holding_of(operand).type;
    return constructor && type.constructors()[*constructor].fields.empty() ? constructor
                                                                           : std::nullopt;
  }

  ir::Function& function_;
  std::vector<ir::Instruction> out_;

  // These are about the registers that the function had before.
  Store<Register, std::optional<Operand>> aliases_;
  Store<Register, Knowledge> known_;
  Store<Register, std::optional<Register>> opened_from_;
  std::vector<std::pair<Register, Knowledge>> forgotten_;
};

void drop_unused(ir::Block& block, Store<Register, bool>& is_used) {
  const auto use = [&](const Operand& operand) {
    if (operand.held() != nullptr) is_used[*operand.held()] = true;
  };
  use(block.result);
  std::vector<ir::Instruction> kept;
  for (ir::Instruction& instruction : std::views::reverse(block.instructions)) {
    bool is_wanted = instruction.opcode == Opcode::Extend;
    instruction.for_each_result([&](Register held) { is_wanted = is_wanted || is_used[held]; });
    if (!is_wanted) continue;
    for (ir::Block& branch : instruction.branches) drop_unused(branch, is_used);
    std::ranges::for_each(instruction.operands, use);
    kept.push_back(std::move(instruction));
  }
  std::ranges::reverse(kept);
  block.instructions = std::move(kept);
}

}  // namespace

void use_known_cells(ir::Function& function) {
  CellFolder(function).fold(function.body);
  Store<Register, bool> is_used(function.registers.size());
  drop_unused(function.body, is_used);
}

}  // namespace ctc::backend
