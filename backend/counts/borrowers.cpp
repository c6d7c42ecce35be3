#include "backend/counts/borrowers.hpp"

#include <set>

namespace ctc::backend {
namespace {

constexpr std::size_t most_copies_of_one = 4;
constexpr std::size_t least_room_for_copies = 4000;

/// The parameters that a function's calls of itself can go on borrowing. To borrow any other would
/// be to copy a loop for the sake of its first round.
Borrowers::Positions kept_through_recursion(const ir::Function& function, ir::FunctionId id,
                                            Borrowers::Positions positions) {
  std::set<ir::Register> borrowed;
  for (const std::size_t position : positions) borrowed.insert(function.parameters[position]);
  const auto is_borrowed = [&](const ir::Operand& operand) {
    return operand.held() != nullptr && borrowed.contains(*operand.held());
  };
  std::vector<const ir::Instruction*> own_calls;
  for_each_instruction(function.body, [&](const ir::Instruction& instruction) {
    using ir::Opcode;
    const Opcode opcode = instruction.opcode;
    if ((opcode == Opcode::Open || opcode == Opcode::Force) &&
        is_borrowed(instruction.operands.front()))
      instruction.for_each_result([&](ir::Register held) { borrowed.insert(held); });
    if (opcode == Opcode::Call && instruction.function == id) own_calls.push_back(&instruction);
  });
  std::erase_if(positions, [&](std::size_t position) {
    return !own_calls.empty() && std::ranges::none_of(own_calls, [&](const ir::Instruction* call) {
      return is_borrowed(call->operands[position]);
    });
  });
  return positions;
}

}  // namespace

Borrowers::Borrowers(ir::Module models, bool lends)
    : models_(std::move(models.functions)), copies_of_(models_.size()) {
  module_.families = std::move(models.families);
  for (const ir::FunctionId id : models_.ids()) {
    add_copy(id, {});
    room_ += models_[id].registers.size();
  }
  room_ = lends ? least_room_for_copies + (room_ / 2) : 0;
}

ir::FunctionId Borrowers::add_copy(ir::FunctionId model, const Positions& borrowed) {
  // The body is set aside, so as not to be copied.
  ir::Block body = std::exchange(models_[model].body, {});
  const ir::FunctionId id = module_.functions.add(models_[model]);
  models_[model].body = std::move(body);
  module_.functions[id].borrowed = borrowed;
  copies_.add({model});
  copies_of_[model].push_back(id);
  return id;
}

ir::FunctionId Borrowers::choose_copy(ir::FunctionId model, const Positions& lendable) {
  ir::FunctionId best = model;
  for (const ir::FunctionId copy : copies_of_[model]) {
    const Positions& borrowed = function(copy).borrowed;
    if (std::ranges::includes(lendable, borrowed) &&
        borrowed.size() > function(best).borrowed.size())
      best = copy;
  }
  const std::size_t size = models_[model].registers.size();
  if (function(best).borrowed == lendable || copies_of_[model].size() >= most_copies_of_one ||
      size > room_)
    return best;
  room_ -= size;
  return add_copy(model, lendable);
}

ir::FunctionId Borrowers::callee_for(ir::FunctionId model, Positions lendable,
                                     std::optional<ir::FunctionId> caller) {
  if (caller && copies_[*caller].model == model) {
    const Positions& borrowed = function(*caller).borrowed;
    std::erase_if(lendable,
                  [&](std::size_t position) { return !function(*caller).borrows(position); });
    if (lendable == borrowed) return *caller;
  }
  const ir::Function& callee = models_[model];
  std::erase_if(lendable, [&](std::size_t position) {
    return callee.registers[callee.borrowable()[position]].is_enumeration();
  });
  if (lendable.empty()) return model;
  const auto [known, is_new] = chosen_.try_emplace({model, lendable});
  if (is_new) {
    const bool is_thunk = callee.kind == ir::Function::Kind::Thunk;
    known->second =
        choose_copy(model, is_thunk ? lendable : kept_through_recursion(callee, model, lendable));
  }
  return known->second;
}

void Borrowers::need(ir::FunctionId copy) {
  if (!std::exchange(copies_[copy].is_needed, true)) pending_.push_back(copy);
}

std::optional<ir::FunctionId> Borrowers::next() {
  if (pending_.empty()) return std::nullopt;
  const ir::FunctionId first = pending_.front();
  pending_.pop_front();
  return first;
}

}  // namespace ctc::backend
