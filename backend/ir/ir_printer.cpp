#include "backend/ir/ir_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

namespace ctc::backend {
namespace {

constexpr std::array opcode_names{"",
                                  "numeral",
                                  "constant",
                                  "call",
                                  "apply",
                                  "closure",
                                  "thunk",
                                  "force",
                                  "is_ready",
                                  "is_cheap_closure",
                                  "if_zero",
                                  "multiply_modulo",
                                  "pack",
                                  "unpack",
                                  "sum_of_products",
                                  "is_cheap_power",
                                  "frame",
                                  "keep",
                                  "fetch",
                                  "retain",
                                  "release",
                                  "construct",
                                  "case",
                                  "open",
                                  "size",
                                  "take",
                                  "free",
                                  "extend",
                                  "defer",
                                  "wrapping ",
                                  "congruent "};
static_assert(opcode_names.size() == static_cast<std::size_t>(ir::Opcode::Congruent) + 1);

std::string constructor_named_by(const ir::Instruction& instruction) {
  const core::Type type = instruction.type;
  return type.is_tuple() ? "*" : type.constructors()[instruction.constructor].name;
}

class IrPrinter {
 public:
  IrPrinter(const ir::Module& module, std::string& text) : module_(module), text_(text) {}

  void print(ir::FunctionId id) {
    function_ = &module_.functions[id];
    text_ += name_of(id);
    if (!function_->captures.empty()) text_ += fmt::format("[{}]", list(function_->captures));
    std::vector<std::string> parameters;
    for (const ir::Register held : function_->parameters)
      parameters.push_back((function_->borrows(parameters.size()) ? "&" : "") + show(held));
    text_ += fmt::format("({})\n", fmt::join(parameters, ", "));
    print(function_->body, 2);
  }

 private:
  [[nodiscard]] std::string name_of(ir::FunctionId id) const {
    return fmt::format("{}#{}", module_.functions[id].name, index_of(id));
  }

  [[nodiscard]] std::string show(ir::Register held) const {
    const ir::Holding holding = function_->registers[held];
    return fmt::format("{}{}{}", "nfd"[static_cast<std::size_t>(holding.type.kind())],
                       index_of(held), holding.is_lazy ? "?" : "");
  }

  [[nodiscard]] std::string show(const ir::Operand& operand) const {
    if (const auto number = operand.number()) return std::to_string(*number);
    return show(std::get<ir::Register>(operand.value)) + (operand.is_last_use ? "!" : "");
  }

  [[nodiscard]] std::string show(const std::optional<ir::Register>& field) const {
    return field ? show(*field) : "_";
  }

  template <class Item>
  [[nodiscard]] std::string list(const std::vector<Item>& items) const {
    std::string text;
    for (const Item& item : items) text += (text.empty() ? "" : ", ") + show(item);
    return text;
  }

  /// What stands between an opcode's name and its operands.
  [[nodiscard]] std::string subject_of(const ir::Instruction& instruction) const {
    using ir::Opcode;
    switch (instruction.opcode) {
      case Opcode::Arithmetic:
      case Opcode::Wrapping:
      case Opcode::Congruent:
        return std::string(core::name_of(instruction.primitive));
      case Opcode::Constant:
      case Opcode::Call:
      case Opcode::Closure:
      case Opcode::Thunk:
        return " " + name_of(instruction.function);
      case Opcode::Frame:
      case Opcode::Keep:
      case Opcode::Fetch:
        return fmt::format(" [{}]", instruction.slot);
      case Opcode::Construct:
      case Opcode::Open:
      case Opcode::Take:
        return " " + constructor_named_by(instruction);
      case Opcode::Branch:
        return instruction.branching == ir::Branching::BothSides ? " [both]" : "";
      case Opcode::Case:
        return fmt::format(" [{}]", fmt::join(instruction.targets, ", "));
      case Opcode::Extend:
        return fmt::format(" {} [{}]", constructor_named_by(instruction), instruction.slot);
      default:
        return "";
    }
  }

  void print(const ir::Block& block, std::size_t indent) {
    for (const ir::Instruction& instruction : block.instructions) {
      text_.append(indent, ' ');
      if (instruction.result) text_ += show(*instruction.result) + " = ";
      if (!instruction.fields.empty()) text_ += list(instruction.fields) + " = ";
      text_ += fmt::format("{}{} {}{}{}\n",
                           opcode_names.at(static_cast<std::size_t>(instruction.opcode)),
                           subject_of(instruction), instruction.digits, list(instruction.operands),
                           instruction.spare ? " in " + show(*instruction.spare) : "");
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
