#include "backend/counts/frames.hpp"

#include <map>
#include <utility>

namespace ctc::backend {
namespace {

constexpr std::size_t most_branches_outlived = 16;
constexpr std::size_t most_long_lived = 32;

/// Where each register is set and last used, as counts of the branches written before.
class Lifetimes {
 public:
  explicit Lifetimes(const ir::Function& function) : spans_(function.registers.size()) {
    scan(function.body);
  }

  [[nodiscard]] bool is_long(ir::Register held) const {
    return spans_[held].last_used > spans_[held].set + most_branches_outlived;
  }

 private:
  struct Span {
    std::size_t set = 0;
    std::size_t last_used = 0;
  };

  void scan(const ir::Block& block) {
    for (const ir::Instruction& instruction : block.instructions) {
      for (const ir::Operand& operand : instruction.operands) note(operand);
      if (!instruction.branches.empty()) branches_ += instruction.branches.size() - 1;
      for (const ir::Block& branch : instruction.branches) scan(branch);
      instruction.for_each_result([&](ir::Register held) { spans_[held].set = branches_; });
    }
    note(block.result);
  }

  void note(const ir::Operand& operand) {
    if (const ir::Register* held = operand.held()) spans_[*held].last_used = branches_;
  }

  Store<ir::Register, Span> spans_;
  std::size_t branches_ = 0;
};

class Framer {
 public:
  Framer(ir::Function& function, std::map<ir::Register, std::uint32_t> slots)
      : function_(function),
        slots_(std::move(slots)),
        frame_(function.registers.add({core::Type::arrow({}, {})})) {}

  void run() {
    Instructions start{{.opcode = ir::Opcode::Frame,
                        .slot = static_cast<std::uint32_t>(slots_.size()),
                        .result = frame_}};
    for (const ir::Register held : function_.captures) keep(held, start);
    for (const ir::Register held : function_.parameters) keep(held, start);
    rewrite(function_.body, std::move(start));
  }

 private:
  using Instructions = std::vector<ir::Instruction>;

  void keep(ir::Register held, Instructions& out) {
    const auto slot = slots_.find(held);
    if (slot == slots_.end()) return;
    out.push_back(
        {.opcode = ir::Opcode::Keep, .operands = {{frame_}, {held}}, .slot = slot->second});
  }

  void fetch(ir::Operand& operand, Instructions& out) {
    const ir::Register* held = operand.held();
    if (held == nullptr || !slots_.contains(*held)) return;
    const ir::Register copy = function_.registers.add(function_.registers[*held]);
    out.push_back({.opcode = ir::Opcode::Fetch,
                   .operands = {{frame_}},
                   .slot = slots_[*held],
                   .result = copy});
    operand = {copy};
  }

  void rewrite(ir::Block& block, Instructions out) {
    for (ir::Instruction& instruction : block.instructions) {
      for (ir::Operand& operand : instruction.operands) fetch(operand, out);
      for (ir::Block& branch : instruction.branches) rewrite(branch, {});
      Instructions after;
      instruction.for_each_result([&](ir::Register held) { keep(held, after); });
      out.push_back(std::move(instruction));
      out.insert(out.end(), after.begin(), after.end());
    }
    fetch(block.result, out);
    block.instructions = std::move(out);
  }

  ir::Function& function_;
  std::map<ir::Register, std::uint32_t> slots_;
  ir::Register frame_;
};

}  // namespace

void frame_long_lived_registers(ir::Function& function) {
  const Lifetimes lifetimes(function);
  std::map<ir::Register, std::uint32_t> slots;
  for (const ir::Register held : function.registers.ids()) {
    if (lifetimes.is_long(held)) slots.emplace(held, slots.size());
  }
  if (slots.size() > most_long_lived) Framer(function, std::move(slots)).run();
}

}  // namespace ctc::backend
