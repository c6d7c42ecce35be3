#include "backend/ir/schedule.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>

#include "backend/analysis/demand.hpp"
#include "backend/analysis/speculation.hpp"
#include "backend/data/layout_table.hpp"
#include "backend/ir/closure_conversion.hpp"
#include "backend/loops/holes.hpp"
#include "backend/words/modular.hpp"
#include "base/visit.hpp"
#include "core/likeness.hpp"
#include "core/traversal.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using namespace core;
using ir::Holding;
using ir::Opcode;
using ir::Operand;
using ir::small;
using FunctionKind = ir::Function::Kind;

constexpr int most_optimistic_rounds = 8;

/// What outlasts one round of scheduling.
struct Analysis {
  const Program& program;
  std::span<const DefinitionId> roots;
  Scheduling how;
  Components groups = components_of(program);
  Demand demand{program};
  Speculator speculator{program, demand.arities()};
  FreeVariables free{program};

  /// For each callee, the parameters that some call has passed a thunk.
  std::map<Callee, std::vector<bool>> lazy{};
  bool is_optimistic = true;
  bool has_changed = false;

  std::vector<bool>& lazy_parameters(Callee callee) {
    const std::vector<bool>& needed = demand.of(callee);
    const auto [known, is_new] = lazy.try_emplace(callee, needed.size());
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
        conversion_(program_, analysis.free, module_),
        code_(program_.variables.size()) {}

  ir::Module run() && {
    module_.entry = conversion_.function_of(analysis_.roots.front());
    for (const DefinitionId root : analysis_.roots) conversion_.function_of(root);
    while (const auto pending = conversion_.next()) define(*pending);
    return std::move(module_);
  }

 private:
  [[nodiscard]] bool on_words() const { return analysis_.how.version == ir::Version::Words; }

  void define(const ClosureConversion::Pending& pending) {
    ir::Function& function = module_.functions[pending.function];
    code_.start(function);
    for (const auto& [variable, operand] : pending.captured) code_.bind(variable, operand);
    for (const VariableId parameter : pending.code.parameters) {
      const Holding holding{program_.type_of(parameter),
                            analysis_.lazy_parameters(*pending.callee)[function.parameters.size()]};
      code_.bind(parameter, {function.parameters.emplace_back(function.registers.add(holding))});
    }
    const bool may_extend = analysis_.how.leave_holes &&
                            function.kind == FunctionKind::Definition &&
                            may_leave_holes(program_, analysis_.groups, *function.origin);
    function.body = code_.block([&] { return evaluate(pending.code.body, may_extend); });
  }

  // Values that are needed now

  /// If it `may_extend`, the term is what is left of the result of a definition that may leave
  /// holes.
  Operand evaluate(TermId term, bool may_extend = false) {
    return by_cases(
        program_.terms[term].form, [&](const Local& local) { return force(local.variable); },
        [&](const Global&) { return call(call_shape_of(program_, term)); },
        [&](const Numeral& form) { return numeral(form.value); },
        [&](const Operation& form) { return operation(form); },
        [&](const Apply&) { return call(call_shape_of(program_, term)); },
        [&](const Lambda&) { return closure(term); },
        [&](const Let& let) {
          code_.bind(let.variable,
                     demand_.is_strict(term) ? evaluate(let.value) : delay(let.value));
          return evaluate(let.body, may_extend);
        },
        [&](const Match& form) { return match(form, may_extend); },
        [&](const Construct& form) { return construct(form, may_extend); },
        [&](const Case& form) { return cases(form, may_extend); },
        [&](const Size& form) {
          return code_.emit({.opcode = Opcode::Size,
                             .operands = {evaluate(form.operand)},
                             .type = program_.type_of(form.operand)});
        },
        [](const Fold&) -> Operand { throw std::logic_error("a recursor was not lowered"); },
        [](const Rec&) -> Operand { throw std::logic_error("a recursor was not lowered"); });
  }

  Operand force(VariableId variable) {
    const Operand operand = code_.operand_of(variable);
    const Holding holding = code_.holding_of(operand);
    if (!holding.is_lazy) return operand;
    const Operand value =
        code_.emit({.opcode = Opcode::Force, .operands = {operand}}, {holding.type});
    code_.rebind(variable, value);
    return value;
  }

  Operand numeral(const mpz_class& value) {
    if (mpz_sizeinbase(value.get_mpz_t(), 2) <= (on_words() ? 64 : runtime::small_bits))
      return small(value.get_ui());
    return on_words()
               ? code_.emit({.opcode = Opcode::Numeral, .digits = value.get_str()})
               : code_.emit({.opcode = Opcode::Constant, .function = conversion_.reader_of(value)});
  }

  Operand closure(TermId lambda) {
    Abstraction opened = demand_.arities().open(program_, lambda);
    const auto kind = analysis_.speculator.is_cheap_function(opened.body)
                          ? FunctionKind::CheapClosure
                          : FunctionKind::Closure;
    return conversion_.record(kind, lambda, std::move(opened), code_);
  }

  Operand operation(const Operation& form) {
    if (on_words() && form.primitive == Primitive::Remainder) {
      return word_remainder(program_, form.operands[0], form.operands[1], code_,
                            [&](TermId part) { return evaluate(part); });
    }
    const Operand first = evaluate(form.operands.front());
    switch (form.primitive) {
      case Primitive::Successor:
        return code_.arithmetic(Primitive::Add, first, small(1));
      case Primitive::Predecessor:
        return code_.arithmetic(Primitive::Subtract, first, small(1));
      case Primitive::Not:
        return code_.arithmetic(Primitive::Equal, first, small(0));
      default:
        return code_.arithmetic(form.primitive, first, evaluate(form.operands.back()));
    }
  }

  Operand match(const Match& form, bool may_extend) {
    const Operand number = evaluate(form.scrutinee);
    return code_.branch(
        number, [&] { return evaluate(form.if_zero, may_extend); },
        [&] {
          if (analysis_.free.occurs(form.predecessor, form.if_successor)) {
            code_.bind(form.predecessor, code_.arithmetic(Primitive::Subtract, number, small(1)));
          }
          return evaluate(form.if_successor, may_extend);
        });
  }

  Operand construct(const Construct& form, bool may_extend) {
    check_fits_cell(form.type, form.constructor);
    const auto hole = may_extend ? hole_in(program_, form, *code_.function().origin) : std::nullopt;
    ir::Instruction cell{
        .opcode = Opcode::Construct, .constructor = form.constructor, .type = form.type};
    for (std::size_t index = 0; index < form.fields.size(); ++index)
      cell.operands.push_back(index == hole ? small(0) : evaluate(form.fields[index]));
    if (!hole) return code_.emit(std::move(cell), {form.type});
    cell.opcode = Opcode::Extend;
    cell.slot = static_cast<std::uint32_t>(*hole);
    code_.perform(std::move(cell));
    return evaluate(form.fields[*hole], true);
  }

  Operand cases(const Case& form, bool may_extend) {
    const Type type = program_.type_of(form.scrutinee);
    const Operand data = evaluate(form.scrutinee);
    ir::Instruction choice{.opcode = Opcode::Case, .operands = {data}, .type = type};
    // A clause with `_` was copied for each constructor that it fits, and is one branch again.
    std::optional<std::pair<TermId, std::uint32_t>> last_plain;
    for (const Arm& arm : form.arms) {
      const auto constructor = static_cast<std::uint32_t>(choice.targets.size());
      const bool is_plain = std::ranges::none_of(
          arm.fields, [&](VariableId field) { return analysis_.free.occurs(field, arm.body); });
      if (is_plain && last_plain && are_alike(program_, last_plain->first, arm.body)) {
        choice.targets.push_back(last_plain->second);
        continue;
      }
      choice.targets.push_back(static_cast<std::uint32_t>(choice.branches.size()));
      if (is_plain) last_plain = {arm.body, choice.targets.back()};
      choice.branches.push_back(code_.block([&] {
        if (!is_plain) open(data, type, constructor, arm.fields);
        return evaluate(arm.body, may_extend);
      }));
    }
    return code_.emit(std::move(choice), {program_.type_of(form.arms.front().body)});
  }

  void open(Operand data, Type type, std::uint32_t constructor,
            std::span<const VariableId> fields) {
    if (fields.empty()) return;
    check_fits_cell(type, constructor);
    ir::Instruction opening{
        .opcode = Opcode::Open, .operands = {data}, .constructor = constructor, .type = type};
    for (const VariableId field : fields) {
      const ir::Register held = code_.new_register({program_.type_of(field)});
      opening.fields.emplace_back(held);
      code_.bind(field, {held});
    }
    code_.perform(std::move(opening));
  }

  /// Needed arguments go first, since what they force may spare the others a thunk.
  std::vector<Operand> arguments(std::span<const TermId> terms, Callee callee) {
    const std::vector<bool>& needed = demand_.of(callee);
    std::vector<Operand> operands(terms.size());
    for (std::size_t index = 0; index < terms.size(); ++index) {
      if (needed[index]) operands[index] = evaluate(terms[index]);
    }
    std::vector<bool>& lazy = analysis_.lazy_parameters(callee);
    for (std::size_t index = 0; index < terms.size(); ++index) {
      if (needed[index]) continue;
      operands[index] = delay(terms[index]);
      if (code_.holding_of(operands[index]).is_lazy && !lazy[index])
        lazy[index] = analysis_.has_changed = true;
      if (lazy[index]) operands[index] = as_lazy(operands[index]);
    }
    return operands;
  }

  Operand call(const CallShape& shape) {
    Type type = shape.rest_type;
    Operand result =
        shape.callee == nullptr
            ? evaluate(shape.head)
            : code_.emit({.opcode = shape.direct.empty() ? Opcode::Constant : Opcode::Call,
                          .operands = arguments(shape.direct, shape.callee_id),
                          .function = conversion_.function_of(shape.callee_id)},
                         {type});
    for (auto rest = shape.rest; !rest.empty();) {
      const std::size_t count = demand_.arities().of(type);
      std::vector<Operand> operands = arguments(rest.first(count), type);
      operands.insert(operands.begin(), result);
      const ir::FamilyId family = conversion_.family_of(std::exchange(type, type.after(count)));
      result = code_.emit(
          {.opcode = Opcode::Apply, .operands = std::move(operands), .family = family}, {type});
      rest = rest.subspan(count);
    }
    return result;
  }

  // Values that may not be needed

  Operand thunk(TermId term) {
    return conversion_.record(FunctionKind::Thunk, term, {{}, term}, code_);
  }

  Operand as_lazy(Operand operand) {
    const Holding holding = code_.holding_of(operand);
    if (!on_words() || !holding.is_number() || holding.is_lazy) return operand;
    return code_.emit({.opcode = Opcode::Defer, .operands = {operand}}, {.is_lazy = true});
  }

  Operand delay(TermId term) {
    if (const auto* local = program_.as<Local>(term)) return code_.operand_of(local->variable);
    if (speculating_ || is_value(term)) return evaluate(term);
    if (const auto* let = program_.as<Let>(term); let != nullptr && ends_in_lambda(term)) {
      code_.bind(let->variable, delay(let->value));
      return delay(let->body);
    }
    const auto plan = analysis_.how.speculate ? analysis_.speculator.of(term) : std::nullopt;
    if (!plan) return thunk(term);
    const auto test = test_for(*plan);
    if (!test) return speculate(term);
    return code_.branch(
        *test, [&] { return thunk(term); }, [&] { return as_lazy(speculate(term)); },
        ir::Branching::ZeroIsRare);
  }

  [[nodiscard]] bool is_value(TermId term) const {
    const auto* construct = program_.as<Construct>(term);
    return program_.is_atom(term) || program_.as<Lambda>(term) != nullptr ||
           (construct != nullptr && construct->fields.empty());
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
      const Operand holds = code_.emit({.opcode = opcode, .operands = std::move(operands)});
      all = all ? code_.arithmetic(Primitive::Minimum, *all, holds) : holds;
    };
    for (const VariableId variable : plan.ready) {
      const Holding holding = code_.holding_of(code_.operand_of(variable));
      if (holding.is_lazy || (holding.is_number() && !on_words()))
        require(Opcode::IsReady, {code_.operand_of(variable)});
    }
    for (const VariableId variable : plan.cheap_closures)
      require(Opcode::IsCheapClosure, {code_.operand_of(variable)});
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
  ClosureConversion conversion_;
  BlockBuilder code_;
  bool speculating_ = false;
};

}  // namespace

ir::Module schedule(const Program& program, std::span<const DefinitionId> roots, Scheduling how) {
  Analysis analysis{program, roots, how};
  for (int round = 0; round < most_optimistic_rounds; ++round) {
    ir::Module module = Scheduler(analysis).run();
    if (!std::exchange(analysis.has_changed, false)) return module;
  }
  analysis.is_optimistic = false;
  analysis.lazy.clear();
  return Scheduler(analysis).run();
}

}  // namespace ctc::backend
