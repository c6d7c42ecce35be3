#include "backend/counts/ownership.hpp"

#include <utility>

#include "backend/counts/borrowers.hpp"
#include "backend/counts/last_uses.hpp"
#include "backend/counts/loans.hpp"
#include "backend/ir/reachable_part.hpp"

namespace ctc::backend {
namespace {

/// Whether it neither calls nor allocates, and has no use for a reference.
bool only_looks(const ir::Instruction& instruction) {
  using ir::Opcode;
  switch (instruction.opcode) {
    case Opcode::Arithmetic:
      return is_comparison(instruction.primitive) ||
             std::ranges::none_of(instruction.operands, &ir::Operand::is_last_use);
    case Opcode::Construct:
      return instruction.operands.empty();
    case Opcode::Open:
    case Opcode::Release:
    case Opcode::IsReady:
    case Opcode::IsCheapClosure:
    case Opcode::IsCheapPower:
      return true;
    default:
      return false;
  }
}

bool is_arithmetic(const ir::Instruction& instruction) {
  return instruction.opcode == ir::Opcode::Arithmetic ||
         instruction.opcode == ir::Opcode::SumOfProducts ||
         instruction.opcode == ir::Opcode::MultiplyModulo;
}

/// Whether branches do so little that what has died can wait until after them.
bool is_brief(const ir::Instruction& choice) {
  const auto is_quick = [](const ir::Instruction& instruction) {
    return instruction.branches.empty() ? is_arithmetic(instruction) || only_looks(instruction)
                                        : is_brief(instruction);
  };
  const std::size_t first = choice.branching == ir::Branching::ZeroIsRare ? 1 : 0;
  return std::ranges::all_of(
      std::span(choice.branches).subspan(first),
      [&](const ir::Block& block) { return std::ranges::all_of(block.instructions, is_quick); });
}

/// The registers from outside a choice that die in it. Every path agrees on them.
Loans::Registers dying_in(const ir::Instruction& choice) {
  Loans::Registers dying;
  Loans::Registers inner;
  const auto note = [&](const ir::Operand& operand) {
    if (operand.is_last_use && !inner.contains(*operand.held())) dying.insert(*operand.held());
  };
  const ir::Block& block = choice.branches.back();
  for_each_instruction(block, [&](const ir::Instruction& instruction) {
    instruction.for_each_result([&](ir::Register held) { inner.insert(held); });
  });
  for_each_instruction(block, [&](const ir::Instruction& instruction) {
    std::ranges::for_each(instruction.operands, note);
    for (const ir::Block& branch : instruction.branches) note(branch.result);
  });
  note(block.result);
  return dying;
}

/// The result may be one of the registers, or be borrowed from one.
void release_at_end(std::vector<ir::Register> kept, ir::Block& body) {
  if (kept.empty()) return;
  if (const ir::Register* result = body.result.held();
      result != nullptr && !std::exchange(body.result.is_last_use, true) &&
      std::erase(kept, *result) == 0)
    body.instructions.push_back({.opcode = ir::Opcode::Retain, .operands = {{*result}}});
  for (const ir::Register held : kept) body.instructions.push_back(release_of(held));
}

/// Writes one copy of a function whose last uses have been marked.
class CountPlacer {
 public:
  CountPlacer(const ir::Function& model, ir::FunctionId copy, Borrowers& borrowers)
      : model_(model), copy_(copy), borrowers_(borrowers) {}

  ir::Block run() {
    for (const ir::Register held : model_.captures) loans_.own(held);
    for (const ir::Register held : model_.parameters) loans_.own(held);
    std::vector<ir::Register> kept;
    for (const std::size_t position : borrowers_.function(copy_).borrowed) {
      kept.push_back(model_.borrowable()[position]);
      loans_.borrow(kept.back());
    }
    ir::Block body = place(model_.body, true);
    if (model_.kind == ir::Function::Kind::Thunk) release_at_end(kept, body);
    return body;
  }

 private:
  using Instructions = Loans::Instructions;

  ir::Block place(const ir::Block& block, bool is_last) {
    ir::Block placed{{}, block.result};
    Instructions& out = placed.instructions;
    for (const ir::Instruction& instruction : block.instructions) {
      const bool is_tail = &instruction == block.tail();
      if (instruction.opcode == ir::Opcode::Release) {
        loans_.retire(*instruction.operands.front().held(), out);
      } else if (instruction.branches.empty()) {
        place_step(instruction, is_last && is_tail, out);
      } else if (is_tail) {
        out.push_back(place_branches(instruction, is_last));
      } else {
        place_join(instruction, out);
      }
    }
    if (block.tail() != nullptr) return placed;
    loans_.settle(out);
    recall_for({&placed.result, 1}, out);
    finish_with({&placed.result, 1}, out);
    return placed;
  }

  /// Leaves the loans as the last branch does.
  ir::Instruction place_branches(const ir::Instruction& choice, bool is_last) {
    ir::Instruction placed{.opcode = choice.opcode,
                           .operands = choice.operands,
                           .branching = choice.branching,
                           .type = choice.type,
                           .targets = choice.targets,
                           .result = choice.result};
    const Loans before = loans_;
    for (const ir::Block& branch : choice.branches) {
      loans_ = before;
      placed.branches.push_back(place(branch, is_last));
    }
    loans_.keep_openings_of(before);
    return placed;
  }

  void place_join(const ir::Instruction& choice, Instructions& out) {
    Loans::Registers pinned;
    if (is_brief(choice)) {
      pinned = loans_.pin_lenders();
    } else {
      loans_.separate_from(dying_in(choice), out);
    }
    out.push_back(place_branches(choice, false));
    loans_.unpin(pinned);
    loans_.own(*choice.result);
  }

  void place_step(const ir::Instruction& instruction, bool is_tail_call, Instructions& out) {
    if (!only_looks(instruction)) loans_.settle(out);
    ir::Instruction placed = instruction;
    recall_for(placed.operands, out);
    if (instruction.opcode == ir::Opcode::Call)
      placed.function = borrowers_.callee_for(instruction.function, lendable(placed.operands),
                                              is_tail_call ? std::optional(copy_) : std::nullopt);
    if (instruction.opcode == ir::Opcode::Thunk)
      placed.function = borrowers_.callee_for(instruction.function, lasting(placed.operands), {});
    const ir::Operand subject = placed.operands.empty() ? ir::small(0) : placed.operands.front();
    if (instruction.opcode == ir::Opcode::Open) {
      loans_.open(instruction);
    } else if (instruction.opcode == ir::Opcode::Constant) {
      loans_.borrow(*instruction.result);
    } else if (instruction.opcode == ir::Opcode::Force && !is_handed_over(subject)) {
      loans_.borrow(*instruction.result, *subject.held());
    } else {
      instruction.for_each_result([&](ir::Register held) { loans_.own(held); });
    }
    finish_with(placed.operands, out);
    out.push_back(std::move(placed));
  }

  [[nodiscard]] bool is_handed_over(const ir::Operand& operand) const {
    return operand.is_last_use && loans_.can_hand_over(*operand.held());
  }

  /// One operand may be a field of another, which is a field of a third.
  void recall_for(std::span<const ir::Operand> operands, Instructions& out) {
    const auto recall = [&](const ir::Operand& operand) {
      return is_handed_over(operand) && loans_.recall_from(*operand.held(), out);
    };
    while (std::ranges::any_of(operands, recall)) {
    }
  }

  /// From here on, a last use means that a reference is handed over.
  void finish_with(std::span<ir::Operand> operands, Instructions& out) {
    for (ir::Operand& operand : operands) {
      if (is_handed_over(operand)) {
        loans_.hand_over(*operand.held());
      } else if (std::exchange(operand.is_last_use, false)) {
        loans_.retire(*operand.held(), out);
      }
    }
  }

  /// The positions of the data that outlives a call.
  [[nodiscard]] std::vector<std::size_t> lendable(const std::vector<ir::Operand>& arguments) const {
    std::vector<std::size_t> positions;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const auto gives_it_away = [&](const ir::Operand& other) {
        return other.value == arguments[index].value && is_handed_over(other);
      };
      if (model_.holding_of(arguments[index]).is_boxed_data() &&
          std::ranges::none_of(arguments, gives_it_away))
        positions.push_back(index);
    }
    return positions;
  }

  /// The positions of the data that the caller keeps, probably until a thunk on it has been forced.
  [[nodiscard]] std::vector<std::size_t> lasting(const std::vector<ir::Operand>& captures) const {
    std::vector<std::size_t> positions;
    for (std::size_t index = 0; index < captures.size(); ++index) {
      if (model_.holding_of(captures[index]).is_boxed_data() &&
          loans_.is_lasting(*captures[index].held()))
        positions.push_back(index);
    }
    return positions;
  }

  const ir::Function& model_;
  ir::FunctionId copy_;
  Borrowers& borrowers_;
  Loans loans_;
};

}  // namespace

ir::Module assign_ownership(ir::Module module, bool lends) {
  for (ir::Function& function : module.functions) mark_last_uses(function);
  const ir::FunctionId entry = module.entry;
  Borrowers borrowers(std::move(module), lends);
  borrowers.need(entry);
  while (const auto copy = borrowers.next()) {
    ir::Block body = CountPlacer(borrowers.model_of(*copy), *copy, borrowers).run();
    for_each_instruction(body, [&](const ir::Instruction& instruction) {
      if (instruction.names_function()) borrowers.need(instruction.function);
    });
    borrowers.function(*copy).body = std::move(body);
  }
  return reachable_part(std::move(borrowers).module(), {&entry, 1});
}

}  // namespace ctc::backend
