#include "backend/counts/borrowers.hpp"

#include <set>

namespace ctc::backend {
namespace {

constexpr std::size_t most_copies_of_one = 4;
constexpr std::size_t least_room_for_copies = 4000;

/// A loop can borrow only what it passes to its next round borrowed.
class LoopLoans {
 public:
  LoopLoans(const ir::Function& function, ir::FunctionId id) : function_(function), id_(id) {}

  Borrowers::Positions narrowed(Borrowers::Positions positions) {
    positions_ = std::move(positions);
    for (std::size_t before = 0; std::exchange(before, positions_.size()) != positions_.size();) {
      borrowed_.clear();
      for (const std::size_t position : positions_)
        borrowed_.insert(function_.parameters[position]);
      scan(function_.body);
    }
    return positions_;
  }

 private:
  [[nodiscard]] bool is_borrowed(const ir::Operand& operand) const {
    return operand.held() != nullptr && borrowed_.contains(*operand.held());
  }

  void scan(const ir::Block& block) {
    for (const ir::Instruction& instruction : block.instructions) {
      const bool looks_inside =
          instruction.opcode == ir::Opcode::Open || instruction.opcode == ir::Opcode::Force;
      if (instruction.opcode == ir::Opcode::Constant ||
          (looks_inside && is_borrowed(instruction.operands.front())))
        instruction.for_each_result([&](ir::Register held) { borrowed_.insert(held); });
    }
    const ir::Instruction* tail = block.tail();
    if (tail == nullptr) return;
    for (const ir::Block& branch : tail->branches) scan(branch);
    if (tail->opcode != ir::Opcode::Call || tail->function != id_) return;
    std::erase_if(positions_,
                  [&](std::size_t position) { return !is_borrowed(tail->operands[position]); });
  }

  const ir::Function& function_;
  ir::FunctionId id_;
  Borrowers::Positions positions_;
  std::set<ir::Register> borrowed_;
};

/// Whether its values are numbers in all but type.
bool has_no_cells(core::Type type) {
  return std::ranges::all_of(type.constructors(), [](const core::Constructor& constructor) {
    return constructor.fields.empty();
  });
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
  if (caller && copies_[*caller].model == model) return *caller;
  const ir::Function& callee = models_[model];
  std::erase_if(lendable, [&](std::size_t position) {
    return has_no_cells(callee.registers[callee.parameters[position]].type);
  });
  if (lendable.empty()) return model;
  const auto [known, is_new] = chosen_.try_emplace({model, lendable});
  if (is_new)
    known->second = choose_copy(model, LoopLoans(callee, model).narrowed(std::move(lendable)));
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
