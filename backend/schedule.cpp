#include "backend/schedule.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>

#include "backend/demand.hpp"
#include "backend/speculation.hpp"
#include "kernel/traversal.hpp"
#include "kernel/visit.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using namespace kernel;
using ir::FunctionId;
using ir::Opcode;
using ir::Operand;
using FunctionKind = ir::Function::Kind;

Operand small(std::uint64_t number) { return {ir::Small{number}}; }

/// Where a variable's value is.
struct Slot {
  Operand operand;
  bool evaluated = true;
};

class Scheduler {
 public:
  explicit Scheduler(const Program& program)
      : program_(program),
        demand_(program),
        speculator_(program, demand_.arities()),
        free_(program),
        functions_(program.definitions.size()),
        slots_(program.variables.size()) {}

  ir::Module run() && {
    const Definition& entry = program_.definitions[program_.entry];
    module_.entry = function_of(program_.entry);
    module_.entry_name = entry.name;
    module_.entry_type = to_string(entry.type);
    for (; !pending_.empty(); pending_.pop_front()) define(pending_.front());
    return std::move(module_);
  }

 private:
  struct Pending {
    FunctionId function{};
    TermId body{};
    std::vector<std::pair<VariableId, Slot>> inputs{};
  };

  // Functions

  static ir::Register new_register(ir::Function& function) {
    return ir::Register{function.register_count++};
  }

  Pending& declare(std::string name, FunctionKind kind, const Abstraction& code,
                   const std::vector<bool>& evaluated) {
    Pending& pending =
        pending_.emplace_back(Pending{module_.functions.add({std::move(name), kind}), code.body});
    ir::Function& function = module_.functions[pending.function];
    for (std::size_t index = 0; index < code.parameters.size(); ++index) {
      function.parameters.push_back(new_register(function));
      pending.inputs.push_back(
          {code.parameters[index], {{function.parameters.back()}, evaluated[index]}});
    }
    return pending;
  }

  FunctionId function_of(DefinitionId id) {
    auto& known = functions_[id];
    if (!known) {
      const Definition& definition = program_.definitions[id];
      known = declare(definition.name, FunctionKind::Definition,
                      {definition.parameters, definition.body}, demand_.of(id))
                  .function;
    }
    return *known;
  }

  void define(const Pending& pending) {
    function_ = &module_.functions[pending.function];
    for (const auto& [variable, slot] : pending.inputs) slots_[variable] = slot;
    function_->body = block([&] { return evaluate(pending.body); });
  }

  /// Makes a closure or thunk whose code is `pending`, and which captures what is free in `term`.
  Operand capture(Opcode opcode, Pending& pending, TermId term) {
    ir::Function& inner = module_.functions[pending.function];
    std::vector<Operand> captured;
    for (const VariableId variable : free_.of(term)) {
      Slot slot = slots_[variable];
      if (std::holds_alternative<ir::Register>(slot.operand.value)) {
        captured.push_back(slot.operand);
        slot.operand = {inner.captures.emplace_back(new_register(inner))};
      }
      pending.inputs.emplace_back(variable, slot);
    }
    return emit({.opcode = opcode, .operands = std::move(captured), .function = pending.function});
  }

  [[nodiscard]] std::string inner_name(std::string_view suffix) const {
    return function_->name.substr(0, function_->name.find('.')) + std::string(suffix);
  }

  Operand closure(TermId lambda) {
    const Abstraction code = demand_.arities().open(program_, lambda);
    const auto kind = speculator_.is_cheap_function(code.body) ? FunctionKind::CheapClosure
                                                               : FunctionKind::Closure;
    return capture(Opcode::Closure,
                   declare(inner_name(".fun"), kind, code, demand_.of(program_.type_of(lambda))),
                   lambda);
  }

  Operand thunk(TermId term) {
    return capture(Opcode::Thunk,
                   declare(inner_name(".thunk"), FunctionKind::Thunk, {{}, term}, {}), term);
  }

  // Blocks

  Operand emit(ir::Instruction instruction) {
    instruction.result = new_register(*function_);
    return {instructions_.emplace_back(std::move(instruction)).result};
  }

  template <class Build>
  ir::Block block(const Build& build) {
    std::vector<ir::Instruction> outer = std::exchange(instructions_, {});
    const std::size_t forced_outside = forced_.size();
    const Operand result = build();
    for (; forced_.size() > forced_outside; forced_.pop_back())
      slots_[forced_.back().first] = forced_.back().second;
    return {std::exchange(instructions_, std::move(outer)), result};
  }

  template <class IfZero, class Otherwise>
  Operand branch(Operand number, const IfZero& if_zero, const Otherwise& otherwise) {
    ir::Instruction instruction{.opcode = Opcode::Branch, .operands = {number}};
    instruction.branches.push_back(block(if_zero));
    instruction.branches.push_back(block(otherwise));
    return emit(std::move(instruction));
  }

  Operand arithmetic(Primitive primitive, Operand left, Operand right) {
    return emit({.opcode = Opcode::Arithmetic, .operands = {left, right}, .primitive = primitive});
  }

  // Values that are needed now

  Operand evaluate(TermId term) {
    return by_cases(
        program_.terms[term].form, [&](const Local& local) { return force(local.variable); },
        [&](const Global&) { return call(call_shape_of(program_, term)); },
        [&](const Numeral& form) { return numeral(form.value); },
        [&](const Operation& form) { return operation(form); },
        [&](const Apply&) { return call(call_shape_of(program_, term)); },
        [&](const Lambda&) { return closure(term); },
        [&](const Let& let) {
          slots_[let.variable] =
              demand_.is_strict(term) ? Slot{evaluate(let.value)} : delay(let.value);
          return evaluate(let.body);
        },
        [&](const Match& form) { return match(form); },
        [](const Rec&) -> Operand { throw std::logic_error("a recursor was not lowered"); });
  }

  Operand force(VariableId variable) {
    Slot& slot = slots_[variable];
    if (!slot.evaluated) {
      forced_.emplace_back(variable, slot);
      slot = {emit({.opcode = Opcode::Force, .operands = {slot.operand}})};
    }
    return slot.operand;
  }

  Operand numeral(const mpz_class& value) {
    if (mpz_sizeinbase(value.get_mpz_t(), 2) <= runtime::small_bits) return small(value.get_ui());
    const auto [known, is_new] = numerals_.try_emplace(value);
    if (is_new) {
      ir::Function reader{"numeral"};
      const ir::Register result = new_register(reader);
      reader.body = {{{.opcode = Opcode::Numeral, .digits = value.get_str(), .result = result}},
                     {result}};
      known->second = module_.functions.add(std::move(reader));
    }
    return emit({.opcode = Opcode::Constant, .function = known->second});
  }

  Operand operation(const Operation& form) {
    const Operand first = evaluate(form.operands.front());
    switch (form.primitive) {
      case Primitive::Successor:
        return arithmetic(Primitive::Add, first, small(1));
      case Primitive::Predecessor:
        return arithmetic(Primitive::Subtract, first, small(1));
      case Primitive::Not:
        return arithmetic(Primitive::Equal, first, small(0));
      default:
        return arithmetic(form.primitive, first, evaluate(form.operands.back()));
    }
  }

  Operand match(const Match& form) {
    const Operand number = evaluate(form.scrutinee);
    return branch(
        number, [&] { return evaluate(form.if_zero); },
        [&] {
          if (free_.occurs(form.predecessor, form.if_successor)) {
            slots_[form.predecessor] = {arithmetic(Primitive::Subtract, number, small(1))};
          }
          return evaluate(form.if_successor);
        });
  }

  /// Needed arguments go first, since what they force may spare the others a thunk.
  std::vector<Operand> arguments(std::span<const TermId> terms, const std::vector<bool>& needed) {
    std::vector<Operand> operands(terms.size());
    for (const bool now : {true, false}) {
      for (std::size_t index = 0; index < terms.size(); ++index) {
        if (needed[index] == now)
          operands[index] = now ? evaluate(terms[index]) : delay(terms[index]).operand;
      }
    }
    return operands;
  }

  Operand call(const CallShape& shape) {
    Operand result = shape.callee == nullptr
                         ? evaluate(shape.head)
                         : emit({.opcode = shape.direct.empty() ? Opcode::Constant : Opcode::Call,
                                 .operands = arguments(shape.direct, demand_.of(shape.callee_id)),
                                 .function = function_of(shape.callee_id)});
    Type type = shape.rest_type;
    for (auto rest = shape.rest; !rest.empty();) {
      const std::vector<bool>& needed = demand_.of(type);
      std::vector<Operand> operands = arguments(rest.first(needed.size()), needed);
      operands.insert(operands.begin(), result);
      result = emit({.opcode = Opcode::Apply, .operands = std::move(operands)});
      rest = rest.subspan(needed.size());
      type = type.after(needed.size());
    }
    return result;
  }

  // Values that may not be needed

  Slot delay(TermId term) {
    if (const auto* local = program_.as<Local>(term)) return slots_[local->variable];
    if (speculating_ || program_.is_atom(term) || program_.as<Lambda>(term) != nullptr)
      return {evaluate(term)};
    if (const auto* let = program_.as<Let>(term); let != nullptr && ends_in_lambda(term)) {
      slots_[let->variable] = delay(let->value);
      return delay(let->body);
    }
    const auto plan = speculator_.of(term);
    if (!plan) return {thunk(term), false};
    const auto test = test_for(*plan);
    if (!test) return {speculate(term)};
    return {branch(*test, [&] { return thunk(term); }, [&] { return speculate(term); }), false};
  }

  [[nodiscard]] bool ends_in_lambda(TermId term) const {
    while (const auto* let = program_.as<Let>(term)) term = let->body;
    return program_.as<Lambda>(term) != nullptr;
  }

  Operand speculate(TermId term) {
    speculating_ = true;
    const Operand value = evaluate(term);
    speculating_ = false;
    return value;
  }

  /// A number that is not 0 if the plan's conditions hold; nothing if they are known to.
  std::optional<Operand> test_for(const Speculation& plan) {
    std::optional<Operand> all;
    const auto require = [&](Opcode opcode, std::vector<Operand> operands) {
      const Operand holds = emit({.opcode = opcode, .operands = std::move(operands)});
      all = all ? arithmetic(Primitive::Minimum, *all, holds) : holds;
    };
    for (const VariableId variable : plan.ready) {
      const auto [operand, evaluated] = slots_[variable];
      const bool any_length = plan.is_linear || program_.type_of(variable).is_function();
      if (!evaluated || !any_length) require(Opcode::IsReady, {operand});
    }
    for (const VariableId variable : plan.cheap_closures)
      require(Opcode::IsCheapClosure, {slots_[variable].operand});
    for (const TermId power : plan.powers) {
      const auto& operands = program_.as<Operation>(power)->operands;
      require(Opcode::IsCheapPower, {delay(operands[0]).operand, delay(operands[1]).operand});
    }
    return all;
  }

  const Program& program_;
  Demand demand_;
  Speculator speculator_;
  FreeVariables free_;

  ir::Module module_;
  Store<DefinitionId, std::optional<FunctionId>> functions_;
  std::map<mpz_class, FunctionId> numerals_;
  std::deque<Pending> pending_;

  ir::Function* function_ = nullptr;
  std::vector<ir::Instruction> instructions_;
  Store<VariableId, Slot> slots_;
  std::vector<std::pair<VariableId, Slot>> forced_;  ///< What to put back on leaving a block.
  bool speculating_ = false;
};

}  // namespace

ir::Module schedule(const Program& program) { return Scheduler(program).run(); }

}  // namespace ctc::backend
