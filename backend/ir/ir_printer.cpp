#include "backend/ir/ir_printer.hpp"

#include <fmt/format.h>

#include <array>

namespace ctc::backend {
namespace {

constexpr std::array opcode_names{
    "",        "numeral",        "constant",  "call",           "apply",
    "closure", "thunk",          "force",     "is_ready",       "is_cheap_closure",
    "if_zero", "is_cheap_power", "frame",     "keep",           "fetch",
    "release", "defer",          "wrapping ", "multiply_modulo"};
static_assert(opcode_names.size() == static_cast<std::size_t>(ir::Opcode::MultiplyModulo) + 1);

class IrPrinter {
 public:
  IrPrinter(const ir::Module& module, std::string& text) : module_(module), text_(text) {}

  void print(ir::FunctionId id) {
    function_ = &module_.functions[id];
    text_ += name_of(id);
    if (!function_->captures.empty()) text_ += fmt::format("[{}]", list(function_->captures));
    text_ += fmt::format("({})\n", list(function_->parameters));
    print(function_->body, 2);
  }

 private:
  [[nodiscard]] std::string name_of(ir::FunctionId id) const {
    return fmt::format("{}#{}", module_.functions[id].name, index_of(id));
  }

  [[nodiscard]] std::string show(ir::Register held) const {
    const ir::Holding holding = function_->registers[held];
    return fmt::format("{}{}{}", holding.is_function ? "f" : "n", index_of(held),
                       holding.is_lazy ? "?" : "");
  }

  [[nodiscard]] std::string show(const ir::Operand& operand) const {
    if (const auto* number = std::get_if<ir::Small>(&operand.value))
      return std::to_string(static_cast<std::uint64_t>(*number));
    return show(std::get<ir::Register>(operand.value)) + (operand.is_last_use ? "!" : "");
  }

  template <class Item>
  [[nodiscard]] std::string list(const std::vector<Item>& items) const {
    std::string text;
    for (const Item& item : items) text += (text.empty() ? "" : ", ") + show(item);
    return text;
  }

  void print(const ir::Block& block, std::size_t indent) {
    using ir::Opcode;
    for (const ir::Instruction& instruction : block.instructions) {
      const Opcode opcode = instruction.opcode;
      text_.append(indent, ' ');
      if (instruction.result) text_ += show(*instruction.result) + " = ";
      text_ += opcode_names.at(static_cast<std::size_t>(opcode));
      if (opcode == Opcode::Arithmetic || opcode == Opcode::Wrapping)
        text_ += core::name_of(instruction.primitive);
      if (opcode == Opcode::Constant || opcode == Opcode::Call || opcode == Opcode::Closure ||
          opcode == Opcode::Thunk) {
        text_ += " " + name_of(instruction.function);
      }
      if (opcode == Opcode::Frame || opcode == Opcode::Keep || opcode == Opcode::Fetch)
        text_ += fmt::format(" [{}]", instruction.slot);
      text_ += fmt::format(" {}{}\n", instruction.digits, list(instruction.operands));
      for (const ir::Block& branch : instruction.branches) print(branch, indent + 2);
    }
    text_ += fmt::format("{:{}}give {}\n", "", indent, show(block.result));
  }

  const ir::Module& module_;
  std::string& text_;
  const ir::Function* function_ = nullptr;
};

}  // namespace

std::string to_string(const ir::Module& module) {
  std::string text;
  for (const ir::FunctionId id : module.functions.ids()) IrPrinter(module, text).print(id);
  return text;
}

}  // namespace ctc::backend
