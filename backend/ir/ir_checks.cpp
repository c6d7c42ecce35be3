#include "backend/ir/ir_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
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
        states_(function.registers.size()),
        lenders_(function.registers.size()),
        is_lasting_(function.registers.size()) {}

  void run() {
    for (const ir::Register held : function_.captures) set(held);
    for (std::size_t index = 0; index < function_.parameters.size(); ++index) {
      is_lasting_[function_.parameters[index]] = function_.borrows(index);
      set(function_.parameters[index]);
    }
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
    if (is_counted_ && !is_lasting_[held] && !lenders_[held]) owned_.insert(held);
  }

  void set_results(const ir::Instruction& instruction) {
    const ir::Opcode opcode = instruction.opcode;
    const bool is_lent = opcode == ir::Opcode::Open ||
                         (opcode == ir::Opcode::Force && !instruction.operands.front().is_last_use);
    instruction.for_each_result([&](ir::Register held) {
      is_lasting_[held] = opcode == ir::Opcode::Constant;
      if (is_lent) lenders_[held] = *instruction.operands.front().held();
      set(held);
    });
  }

  void require_alive(const ir::Operand& operand) const {
    if (operand.held() == nullptr) return;
    require(states_[*operand.held()] == State::InScope, "a register is used outside its scope");
    std::optional<ir::Register> keeper = *operand.held();
    while (keeper && !owned_.contains(*keeper) && !is_lasting_[*keeper]) keeper = lenders_[*keeper];
    require(!is_counted_ || keeper, "a reference is used after it is given up");
  }

  void use(Operands operands) {
    for (const ir::Operand& operand : operands) require_alive(operand);
    for (const ir::Operand& operand : operands) {
      if (!operand.is_last_use) continue;
      require(owned_.erase(*operand.held()) == 1, "a reference is given up twice");
    }
  }

  void acquire(const ir::Operand& operand) {
    require(owned_.insert(*operand.held()).second, "a register has two references");
  }

  /// What an instruction does to references, besides those of its operands and its results.
  void check_counts(const ir::Instruction& instruction) {
    const Operands operands = instruction.operands;
    if (instruction.opcode == ir::Opcode::Retain) acquire(operands.front());
    if (instruction.opcode == ir::Opcode::Take) {
      for (const ir::Operand& field : operands.subspan(1)) {
        if (field.held() == nullptr) continue;
        require(lenders_[*field.held()] == *operands.front().held(), "a field is not its cell's");
        acquire(field);
      }
      if (instruction.result) spare_sizes_[*instruction.result] = operands.size() - 1;
    }
    if (instruction.spare) {
      require(spare_sizes_[*instruction.spare] == operands.size(), "a spare is of the wrong size");
      use(std::array{ir::Operand{*instruction.spare, true}});
    }
    if (instruction.opcode != ir::Opcode::Call) return;
    for (const std::size_t position : module_.functions[instruction.function].borrowed) {
      require(!operands[position].is_last_use, "a reference is handed to a borrower");
      require_alive(operands[position]);
    }
  }

  /// A value will do for a thunk, except for a raw word, which has another form when lazy.
  void expect(ir::Holding given, ir::Holding wanted) const {
    const bool value_will_do = is_counted_ || !wanted.is_number();
    require(given.type == wanted.type && given.is_unboxed == wanted.is_unboxed &&
                (given.is_lazy == wanted.is_lazy || (wanted.is_lazy && value_will_do)),
            "a value is not held as its use expects");
  }

  /// What goes into a hole has the type of the hole.
  void expect_result(const ir::Function& giver, const ir::Operand& result,
                     ir::Holding wanted) const {
    ir::Holding given = giver.holding_of(result);
    if (giver.leaves_holes && given.is_boxed_data() && wanted.is_boxed_data())
      given.type = wanted.type;
    expect(given, wanted);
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
    expect_result(callee, callee.body.result, function_.registers[*call.result]);
  }

  void expect_fields(const ir::Instruction& instruction,
                     const std::vector<std::optional<ir::Holding>>& given) const {
    const auto& types = instruction.type.constructors().at(instruction.constructor).fields;
    require(given.size() == types.size(), "a constructor has the wrong number of fields");
    for (std::size_t index = 0; index < given.size(); ++index) {
      if (given[index]) expect(*given[index], {types[index]});
    }
  }

  void check_data(const ir::Instruction& instruction) const {
    using ir::Opcode;
    const Opcode opcode = instruction.opcode;
    const bool is_unboxed = opcode == Opcode::Pack || opcode == Opcode::Unpack;
    require(is_counted_ || is_unboxed, "the word version has a cell");
    // There a choice of arguments is packed, and those may be lazy.
    if (!is_counted_) return;
    std::vector<std::optional<ir::Holding>> fields;
    if (opcode == Opcode::Construct || opcode == Opcode::Extend || opcode == Opcode::Pack) {
      require(opcode != Opcode::Extend || function_.leaves_holes, "a hole is never filled");
      for (const ir::Operand& operand : instruction.operands)
        fields.emplace_back(function_.holding_of(operand));
      if (opcode == Opcode::Extend) fields.at(instruction.slot).reset();
      return expect_fields(instruction, fields);
    }
    expect(function_.holding_of(instruction.operands.front()),
           {.type = instruction.type, .is_unboxed = is_unboxed});
    require(opcode != Opcode::Case ||
                (instruction.targets.size() == instruction.type.constructors().size() &&
                 std::ranges::max(instruction.targets) + 1 == instruction.branches.size()),
            "a case has the wrong number of branches");
    for (const std::optional<ir::Register> field : instruction.fields)
      fields.push_back(field ? std::optional(function_.registers[*field]) : std::nullopt);
    if (opcode == Opcode::Open || is_unboxed) expect_fields(instruction, fields);
  }

  void check_holdings(const ir::Instruction& instruction) const {
    using ir::Opcode;
    const Operands operands = instruction.operands;
    switch (instruction.opcode) {
      case Opcode::Arithmetic:
      case Opcode::Branch:
      case Opcode::Defer:
      case Opcode::SumOfProducts:
      case Opcode::Wrapping:
      case Opcode::Congruent:
      case Opcode::MultiplyModulo:
        for (const ir::Operand& operand : operands) expect(function_.holding_of(operand), {});
        return;
      case Opcode::Constant:
      case Opcode::Call:
        return expect_call(instruction, operands, instruction.function);
      case Opcode::Apply:
        require(function_.holding_of(operands.front()).is_function() &&
                    !function_.holding_of(operands.front()).is_lazy,
                "what is applied is no closure");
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
      case Opcode::Take:
      case Opcode::Pack:
      case Opcode::Unpack:
        return check_data(instruction);
      case Opcode::Numeral:
      case Opcode::IsReady:
      case Opcode::IsCheapClosure:
      case Opcode::IsCheapPower:
      case Opcode::Frame:
      case Opcode::Keep:
      case Opcode::Fetch:
      case Opcode::Retain:
      case Opcode::Release:
      case Opcode::Free:
        return;
    }
  }

  void check_branches(const ir::Instruction& branch) {
    const std::set<ir::Register> before = owned_;
    check(branch.branches.front());
    const std::set<ir::Register> first = owned_;
    for (const ir::Block& block : std::span(branch.branches).subspan(1)) {
      owned_ = before;
      check(block);
      require(first == owned_, "two branches give up different references");
    }
    for (const ir::Block& block : branch.branches)
      expect_result(function_, block.result, function_.registers[*branch.result]);
  }

  void check(const ir::Block& block) {
    for (const ir::Instruction& instruction : block.instructions) {
      use(instruction.operands);
      check_holdings(instruction);
      check_counts(instruction);
      if (!instruction.branches.empty()) check_branches(instruction);
      set_results(instruction);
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
  Store<ir::Register, std::optional<ir::Register>> lenders_;
  Store<ir::Register, bool> is_lasting_;  ///< It outlives the function with no reference.
  std::map<ir::Register, std::size_t> spare_sizes_;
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
