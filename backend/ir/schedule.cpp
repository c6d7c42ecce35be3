#include "backend/ir/schedule.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>

#include "backend/analysis/demand.hpp"
#include "backend/analysis/speculation.hpp"
#include "base/visit.hpp"
#include "core/traversal.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using namespace core;
using ir::FunctionId;
using ir::Holding;
using ir::Opcode;
using ir::Operand;
using FunctionKind = ir::Function::Kind;

constexpr int most_optimistic_rounds = 8;

Operand small(std::uint64_t number) { return {ir::Small{number}}; }

/// What outlasts one round of scheduling.
struct Analysis {
  const Program& program;
  ir::Version version;
  bool speculate;
  Demand demand{program};
  Speculator speculator{program, demand.arities()};
  FreeVariables free{program};

  /// For each list of parameters in `demand`, those that some call has passed a thunk.
  std::map<const std::vector<bool>*, std::vector<bool>> lazy{};
  bool is_optimistic = true;
  bool has_changed = false;

  std::vector<bool>& lazy_among(const std::vector<bool>& needed) {
    const auto [known, is_new] = lazy.try_emplace(&needed, needed.size());
    for (std::size_t index = 0; is_new && !is_optimistic && index < needed.size(); ++index)
      known->second[index] = !needed[index];
    return known->second;
  }
};

class Scheduler {
 public:
  explicit Scheduler(Analysis& analysis)
      : analysis_(analysis),
        program_(analysis.program),
        demand_(analysis.demand),
        functions_(program_.definitions.size()),
        operands_(program_.variables.size()) {}

  ir::Module run() && {
    module_.entry = function_of(program_.entry);
    for (; !pending_.empty(); pending_.pop_front()) define(pending_.front());
    return std::move(module_);
  }

 private:
  struct Pending {
    FunctionId function{};
    Abstraction code;
    const std::vector<bool>* needed = nullptr;  ///< Null for a thunk.
    std::vector<std::pair<VariableId, Operand>> captured{};
  };

  [[nodiscard]] bool on_words() const { return analysis_.version == ir::Version::Words; }
  [[nodiscard]] Holding holding_of(const Operand& operand) const {
    return function_->holding_of(operand);
  }

  // Functions

  FunctionId function_of(DefinitionId id) {
    auto& known = functions_[id];
    if (!known) {
      const Definition& definition = program_.definitions[id];
      known = module_.functions.add({definition.name, FunctionKind::Definition, id});
      pending_.push_back({*known, {definition.parameters, definition.body}, &demand_.of(id)});
    }
    return *known;
  }

  ir::FamilyId family_of(Type type) {
    const auto [known, is_new] = families_.try_emplace(type);
    if (is_new) known->second = module_.families.add({});
    return known->second;
  }

  void define(const Pending& pending) {
    function_ = &module_.functions[pending.function];
    for (const auto& [variable, operand] : pending.captured) operands_[variable] = operand;
    for (const VariableId parameter : pending.code.parameters) {
      const bool is_lazy = analysis_.lazy_among(*pending.needed)[function_->parameters.size()];
      operands_[parameter] = {function_->parameters.emplace_back(
          function_->registers.add({program_.type_of(parameter).is_function(), is_lazy}))};
    }
    function_->body = block([&] { return evaluate(pending.code.body); });
  }

  /// Makes the closure or thunk for `term`, which captures what is free in it.
  Operand record(FunctionKind kind, TermId term, Abstraction code,
                 const std::vector<bool>* needed) {
    const bool is_thunk = kind == FunctionKind::Thunk;
    const FunctionId id = module_.functions.add(
        {program_.definitions[*function_->origin].name + (is_thunk ? ".thunk" : ".fun"), kind,
         function_->origin});
    if (!is_thunk) module_.families[family_of(program_.type_of(term))].push_back(id);
    Pending& pending = pending_.emplace_back(Pending{id, std::move(code), needed});
    ir::Function& inner = module_.functions[id];
    std::vector<Operand> captures;
    for (const bool records : {true, false}) {
      for (const VariableId variable : analysis_.free.of(term)) {
        Operand operand = operands_[variable];
        if (holding_of(operand).may_be_record() != records) continue;
        if (std::holds_alternative<ir::Register>(operand.value)) {
          captures.push_back(operand);
          operand = {inner.captures.emplace_back(inner.registers.add(holding_of(operand)))};
        }
        pending.captured.emplace_back(variable, operand);
      }
    }
    return emit({.opcode = is_thunk ? Opcode::Thunk : Opcode::Closure,
                 .operands = std::move(captures),
                 .function = id},
                {program_.type_of(term).is_function(), is_thunk});
  }

  Operand closure(TermId lambda) {
    Abstraction code = demand_.arities().open(program_, lambda);
    const auto kind = analysis_.speculator.is_cheap_function(code.body) ? FunctionKind::CheapClosure
                                                                        : FunctionKind::Closure;
    return record(kind, lambda, std::move(code), &demand_.of(program_.type_of(lambda)));
  }

  Operand thunk(TermId term) { return record(FunctionKind::Thunk, term, {{}, term}, nullptr); }

  // Blocks

  Operand emit(ir::Instruction instruction, Holding holding = {}) {
    const ir::Register result = function_->registers.add(holding);
    instruction.result = result;
    instructions_.push_back(std::move(instruction));
    return {result};
  }

  template <class Build>
  ir::Block block(const Build& build) {
    std::vector<ir::Instruction> outer = std::exchange(instructions_, {});
    const std::size_t forced_outside = forced_.size();
    const Operand result = build();
    for (; forced_.size() > forced_outside; forced_.pop_back())
      operands_[forced_.back().first] = forced_.back().second;
    return {std::exchange(instructions_, std::move(outer)), result};
  }

  /// The result is held as that of the first branch is.
  template <class IfZero, class Otherwise>
  Operand branch(Operand number, const IfZero& if_zero, const Otherwise& otherwise) {
    ir::Instruction instruction{.opcode = Opcode::Branch, .operands = {number}};
    const Holding holding = holding_of(instruction.branches.emplace_back(block(if_zero)).result);
    instruction.branches.push_back(block(otherwise));
    return emit(std::move(instruction), holding);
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
          operands_[let.variable] =
              demand_.is_strict(term) ? evaluate(let.value) : delay(let.value);
          return evaluate(let.body);
        },
        [&](const Match& form) { return match(form); },
        [](const Rec&) -> Operand { throw std::logic_error("a recursor was not lowered"); });
  }

  Operand force(VariableId variable) {
    Operand& operand = operands_[variable];
    if (const Holding holding = holding_of(operand); holding.is_lazy) {
      forced_.emplace_back(variable, operand);
      operand = emit({.opcode = Opcode::Force, .operands = {operand}}, {holding.is_function});
    }
    return operand;
  }

  Operand numeral(const mpz_class& value) {
    if (mpz_sizeinbase(value.get_mpz_t(), 2) <= (on_words() ? 64 : runtime::small_bits))
      return small(value.get_ui());
    ir::Instruction reading{.opcode = Opcode::Numeral, .digits = value.get_str()};
    if (on_words()) return emit(std::move(reading));
    const auto [known, is_new] = numerals_.try_emplace(value);
    if (is_new) {
      ir::Function reader{"numeral"};
      const ir::Register result = reader.registers.add({});
      reading.result = result;
      reader.body = {{std::move(reading)}, {result}};
      known->second = module_.functions.add(std::move(reader));
    }
    return emit({.opcode = Opcode::Constant, .function = known->second});
  }

  Operand operation(const Operation& form) {
    if (on_words() && form.primitive == Primitive::Remainder)
      return word_remainder(form.operands[0], form.operands[1]);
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

  [[nodiscard]] const Operation* as(Primitive primitive, TermId term) const {
    const auto* found = program_.as<Operation>(term);
    return found != nullptr && found->primitive == primitive ? found : nullptr;
  }

  /// A dividend often overflows where the remainder does not.
  Operand word_remainder(TermId dividend, TermId divisor) {
    const auto* modulus = program_.as<Numeral>(divisor);
    if (modulus != nullptr && modulus->value != 0 && (mpz_class(1) << 64U) % modulus->value == 0) {
      const Operand word = wrapped(dividend);
      return modulus->value.fits_ulong_p()
                 ? arithmetic(Primitive::Remainder, word, evaluate(divisor))
                 : word;
    }
    const Operation* sum = as(Primitive::Add, dividend);
    const std::size_t side =
        sum != nullptr && as(Primitive::Multiply, sum->operands[0]) == nullptr ? 1 : 0;
    const Operation* product =
        as(Primitive::Multiply, sum != nullptr ? sum->operands[side] : dividend);
    if (product == nullptr) {
      const Operand left = evaluate(dividend);
      return arithmetic(Primitive::Remainder, left, evaluate(divisor));
    }
    return emit({.opcode = Opcode::MultiplyModulo,
                 .operands = {evaluate(product->operands[0]), evaluate(product->operands[1]),
                              sum != nullptr ? evaluate(sum->operands[1 - side]) : small(0),
                              evaluate(divisor)}});
  }

  Operand wrapped(TermId term) {
    for (const Primitive primitive : {Primitive::Add, Primitive::Multiply}) {
      if (const Operation* found = as(primitive, term)) {
        return emit({.opcode = Opcode::Wrapping,
                     .operands = {wrapped(found->operands[0]), wrapped(found->operands[1])},
                     .primitive = primitive});
      }
    }
    return evaluate(term);
  }

  Operand match(const Match& form) {
    const Operand number = evaluate(form.scrutinee);
    return branch(
        number, [&] { return evaluate(form.if_zero); },
        [&] {
          if (analysis_.free.occurs(form.predecessor, form.if_successor)) {
            operands_[form.predecessor] = arithmetic(Primitive::Subtract, number, small(1));
          }
          return evaluate(form.if_successor);
        });
  }

  /// Needed arguments go first, since what they force may spare the others a thunk.
  std::vector<Operand> arguments(std::span<const TermId> terms, const std::vector<bool>& needed) {
    std::vector<Operand> operands(terms.size());
    for (std::size_t index = 0; index < terms.size(); ++index) {
      if (needed[index]) operands[index] = evaluate(terms[index]);
    }
    std::vector<bool>& lazy = analysis_.lazy_among(needed);
    for (std::size_t index = 0; index < terms.size(); ++index) {
      if (needed[index]) continue;
      operands[index] = delay(terms[index]);
      if (holding_of(operands[index]).is_lazy && !lazy[index])
        lazy[index] = analysis_.has_changed = true;
      if (lazy[index]) operands[index] = as_lazy(operands[index]);
    }
    return operands;
  }

  Operand call(const CallShape& shape) {
    Type type = shape.rest_type;
    Operand result = shape.callee == nullptr
                         ? evaluate(shape.head)
                         : emit({.opcode = shape.direct.empty() ? Opcode::Constant : Opcode::Call,
                                 .operands = arguments(shape.direct, demand_.of(shape.callee_id)),
                                 .function = function_of(shape.callee_id)},
                                {type.is_function()});
    for (auto rest = shape.rest; !rest.empty();) {
      const std::vector<bool>& needed = demand_.of(type);
      std::vector<Operand> operands = arguments(rest.first(needed.size()), needed);
      operands.insert(operands.begin(), result);
      const ir::FamilyId family = family_of(std::exchange(type, type.after(needed.size())));
      result = emit({.opcode = Opcode::Apply, .operands = std::move(operands), .family = family},
                    {type.is_function()});
      rest = rest.subspan(needed.size());
    }
    return result;
  }

  // Values that may not be needed

  Operand as_lazy(Operand operand) {
    if (!on_words() || holding_of(operand).may_be_record()) return operand;
    return emit({.opcode = Opcode::Defer, .operands = {operand}}, {.is_lazy = true});
  }

  Operand delay(TermId term) {
    if (const auto* local = program_.as<Local>(term)) return operands_[local->variable];
    if (speculating_ || program_.is_atom(term) || program_.as<Lambda>(term) != nullptr)
      return evaluate(term);
    if (const auto* let = program_.as<Let>(term); let != nullptr && ends_in_lambda(term)) {
      operands_[let->variable] = delay(let->value);
      return delay(let->body);
    }
    const auto plan = analysis_.speculate ? analysis_.speculator.of(term) : std::nullopt;
    if (!plan) return thunk(term);
    const auto test = test_for(*plan);
    if (!test) return speculate(term);
    return branch(*test, [&] { return thunk(term); }, [&] { return as_lazy(speculate(term)); });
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
  /// Words are always short.
  std::optional<Operand> test_for(const Speculation& plan) {
    std::optional<Operand> all;
    const auto require = [&](Opcode opcode, std::vector<Operand> operands) {
      const Operand holds = emit({.opcode = opcode, .operands = std::move(operands)});
      all = all ? arithmetic(Primitive::Minimum, *all, holds) : holds;
    };
    for (const VariableId variable : plan.ready) {
      const auto [is_function, is_lazy] = holding_of(operands_[variable]);
      if (is_lazy || !(plan.is_linear || is_function || on_words()))
        require(Opcode::IsReady, {operands_[variable]});
    }
    for (const VariableId variable : plan.cheap_closures)
      require(Opcode::IsCheapClosure, {operands_[variable]});
    for (const TermId power : on_words() ? std::vector<TermId>() : plan.powers) {
      const auto& operands = program_.as<Operation>(power)->operands;
      require(Opcode::IsCheapPower, {delay(operands[0]), delay(operands[1])});
    }
    return all;
  }

  Analysis& analysis_;
  const Program& program_;
  const Demand& demand_;

  ir::Module module_;
  Store<DefinitionId, std::optional<FunctionId>> functions_;
  std::map<Type, ir::FamilyId> families_;
  std::map<mpz_class, FunctionId> numerals_;
  std::deque<Pending> pending_;

  ir::Function* function_ = nullptr;
  std::vector<ir::Instruction> instructions_;
  Store<VariableId, Operand> operands_;
  std::vector<std::pair<VariableId, Operand>> forced_;  ///< What to put back on leaving a block.
  bool speculating_ = false;
};

}  // namespace

ir::Module schedule(const Program& program, ir::Version version, bool speculate) {
  Analysis analysis{program, version, speculate};
  for (int round = 0; round < most_optimistic_rounds; ++round) {
    ir::Module module = Scheduler(analysis).run();
    if (!std::exchange(analysis.has_changed, false)) return module;
  }
  analysis.is_optimistic = false;
  analysis.lazy.clear();
  return Scheduler(analysis).run();
}

}  // namespace ctc::backend
