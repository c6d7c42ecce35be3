#include "backend/ir/ir_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>
#include <stdexcept>

namespace ctc::backend {
namespace {

class FunctionChecker {
 public:
  FunctionChecker(const ir::Module& module, const ir::Function& function, ir::Version version)
      : module_(module),
        function_(function),
        is_counted_(version == ir::Version::General),
        states_(function.registers.size()) {}

  void run() {
    for (const ir::Register held : function_.captures) set(held);
    for (const ir::Register held : function_.parameters) set(held);
    check(function_.body);
    require(!function_.holding_of(function_.body.result).is_lazy, "it returns a thunk");
    require(owned_.empty(), "a reference is never given up");
  }

 private:
  enum class State : std::uint8_t { Unset, InScope, OutOfScope };
  using Operands = std::span<const ir::Operand>;

  void require(bool holds, std::string_view flaw) const {
    if (!holds) throw std::logic_error(fmt::format("in `{}`, {}", function_.name, flaw));
  }

  void set(ir::Register held) {
    require(std::exchange(states_[held], State::InScope) == State::Unset,
            "a register is set twice");
    if (is_counted_) owned_.insert(held);
  }

  void use(Operands operands) {
    for (const ir::Operand& operand : operands) {
      const auto* held = std::get_if<ir::Register>(&operand.value);
      if (held == nullptr) continue;
      require(states_[*held] == State::InScope, "a register is used outside its scope");
      require(!is_counted_ || owned_.contains(*held), "a reference is used after it is given up");
    }
    for (const ir::Operand& operand : operands) {
      if (!operand.is_last_use) continue;
      require(owned_.erase(std::get<ir::Register>(operand.value)) == 1,
              "a reference is given up twice");
    }
  }

  /// A value will do for a thunk, except for a raw word, which has another form when lazy.
  void expect(ir::Holding given, ir::Holding wanted) const {
    const bool value_will_do = is_counted_ || wanted.is_function();
    require(given.representation == wanted.representation &&
                (given.is_lazy == wanted.is_lazy || (wanted.is_lazy && value_will_do)),
            "a value is not held as its use expects");
  }

  void expect_all(Operands given, const ir::Function& callee,
                  const std::vector<ir::Register>& wanted) const {
    require(given.size() == wanted.size(), "a call or a record has the wrong number of operands");
    for (std::size_t index = 0; index < given.size(); ++index)
      expect(function_.holding_of(given[index]), callee.registers[wanted[index]]);
  }

  void expect_call(const ir::Instruction& call, Operands arguments, ir::FunctionId id) const {
    const ir::Function& callee = module_.functions[id];
    expect_all(arguments, callee, callee.parameters);
    expect(callee.holding_of(callee.body.result), function_.registers[*call.result]);
  }

  void expect_fields(const ir::Instruction& instruction,
                     const std::vector<std::optional<ir::Holding>>& given) const {
    const auto& types = instruction.type.constructors().at(instruction.constructor).fields;
    require(given.size() == types.size(), "a constructor has the wrong number of fields");
    for (std::size_t index = 0; index < given.size(); ++index) {
      if (given[index]) expect(*given[index], {types[index].kind()});
    }
  }

  void check_data(const ir::Instruction& instruction) const {
    using ir::Opcode;
    const Opcode opcode = instruction.opcode;
    require(is_counted_, "the word version has data");
    std::vector<std::optional<ir::Holding>> fields;
    if (opcode == Opcode::Construct || opcode == Opcode::Extend) {
      require(opcode == Opcode::Construct || function_.leaves_holes, "a hole is never filled");
      for (const ir::Operand& operand : instruction.operands)
        fields.emplace_back(function_.holding_of(operand));
      if (opcode == Opcode::Extend) fields.at(instruction.slot).reset();
      return expect_fields(instruction, fields);
    }
    expect(function_.holding_of(instruction.operands.front()), {ir::Representation::Data});
    require(opcode != Opcode::Case ||
                (instruction.targets.size() == instruction.type.constructors().size() &&
                 std::ranges::max(instruction.targets) + 1 == instruction.branches.size()),
            "a case has the wrong number of branches");
    for (const std::optional<ir::Register> field : instruction.fields)
      fields.push_back(field ? std::optional(function_.registers[*field]) : std::nullopt);
    if (opcode == Opcode::Open) expect_fields(instruction, fields);
  }

  void check_holdings(const ir::Instruction& instruction) const {
    using ir::Opcode;
    const Operands operands = instruction.operands;
    switch (instruction.opcode) {
      case Opcode::Arithmetic:
      case Opcode::Branch:
      case Opcode::Defer:
      case Opcode::Wrapping:
      case Opcode::MultiplyModulo:
        for (const ir::Operand& operand : operands) expect(function_.holding_of(operand), {});
        return;
      case Opcode::Constant:
      case Opcode::Call:
        return expect_call(instruction, operands, instruction.function);
      case Opcode::Apply:
        expect(function_.holding_of(operands.front()), {ir::Representation::Function});
        // The members agree with each other, which `check_module` sees to.
        for (const ir::FunctionId member :
             module_.families[instruction.family] | std::views::take(1))
          expect_call(instruction, operands.subspan(1), member);
        return;
      case Opcode::Closure:
      case Opcode::Thunk: {
        const ir::Function& inner = module_.functions[instruction.function];
        return expect_all(operands, inner, inner.captures);
      }
      case Opcode::Force:
        return require(function_.holding_of(operands.front()).is_lazy, "a value is forced");
      case Opcode::Construct:
      case Opcode::Extend:
      case Opcode::Case:
      case Opcode::Open:
      case Opcode::Size:
        return check_data(instruction);
      case Opcode::Numeral:
      case Opcode::IsReady:
      case Opcode::IsCheapClosure:
      case Opcode::IsCheapPower:
      case Opcode::Frame:
      case Opcode::Keep:
      case Opcode::Fetch:
      case Opcode::Release:
        return;
    }
  }

  void check_branches(const ir::Instruction& branch) {
    const std::set<ir::Register> before = owned_;
    check(branch.branches.front());
    std::set<ir::Register> first = owned_;
    const auto* tested = std::get_if<ir::Register>(&branch.operands.front().value);
    for (const ir::Block& block : std::span(branch.branches).subspan(1)) {
      owned_ = before;
      check(block);
      // Zero is not counted, so its branch need not release it.
      if (branch.opcode == ir::Opcode::Branch && tested != nullptr && !owned_.contains(*tested))
        first.erase(*tested);
      require(first == owned_, "two branches give up different references");
    }
    for (const ir::Block& block : branch.branches)
      expect(function_.holding_of(block.result), function_.registers[*branch.result]);
  }

  void check(const ir::Block& block) {
    for (const ir::Instruction& instruction : block.instructions) {
      use(instruction.operands);
      check_holdings(instruction);
      if (!instruction.branches.empty()) check_branches(instruction);
      instruction.for_each_result([&](ir::Register held) { set(held); });
    }
    use({&block.result, 1});
    for (const ir::Instruction& instruction : block.instructions) {
      instruction.for_each_result([&](ir::Register held) { states_[held] = State::OutOfScope; });
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  bool is_counted_;
  Store<ir::Register, State> states_;
  std::set<ir::Register> owned_;
};

std::vector<ir::Holding> signature_of(const ir::Function& function) {
  std::vector<ir::Holding> holdings{function.holding_of(function.body.result)};
  for (const ir::Register held : function.parameters) holdings.push_back(function.registers[held]);
  return holdings;
}

}  // namespace

void check_module(const ir::Module& module, ir::Version version) {
  for (const ir::Function& function : module.functions)
    FunctionChecker(module, function, version).run();
  for (const std::vector<ir::FunctionId>& family : module.families) {
    const auto differ = [&](ir::FunctionId one, ir::FunctionId other) {
      return signature_of(module.functions[one]) != signature_of(module.functions[other]);
    };
    if (std::ranges::adjacent_find(family, differ) != family.end())
      throw std::logic_error("the closures of one type hold their arguments differently");
  }
}

}  // namespace ctc::backend
