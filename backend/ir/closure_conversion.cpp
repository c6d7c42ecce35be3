#include "backend/ir/closure_conversion.hpp"

#include <utility>

namespace ctc::backend {

ir::FunctionId ClosureConversion::function_of(core::DefinitionId id) {
  auto& known = functions_[id];
  if (!known) {
    const core::Definition& definition = program_.definitions[id];
    known = module_.functions.add({definition.name, ir::Function::Kind::Definition, id});
    pending_.push_back({*known, {definition.parameters, definition.body}, id});
  }
  return *known;
}

ir::FamilyId ClosureConversion::family_of(core::Type type) {
  const auto [known, is_new] = families_.try_emplace(type);
  if (is_new) known->second = module_.families.add({});
  return known->second;
}

ir::FunctionId ClosureConversion::reader_of(const mpz_class& numeral) {
  const auto [known, is_new] = readers_.try_emplace(numeral);
  if (is_new) {
    ir::Function reader{"numeral"};
    const ir::Register result = reader.registers.add({});
    reader.body = {{{.opcode = ir::Opcode::Numeral, .digits = numeral.get_str(), .result = result}},
                   {result}};
    known->second = module_.functions.add(std::move(reader));
  }
  return known->second;
}

ir::Operand ClosureConversion::record(ir::Function::Kind kind, core::TermId term,
                                      core::Abstraction code, BlockBuilder& builder) {
  const bool is_thunk = kind == ir::Function::Kind::Thunk;
  const core::Type type = program_.type_of(term);
  const core::DefinitionId origin = *builder.function().origin;
  const ir::FunctionId id = module_.functions.add(
      {program_.definitions[origin].name + (is_thunk ? ".thunk" : ".fun"), kind, origin});
  Pending& pending = pending_.emplace_back(Pending{id, std::move(code), std::nullopt});
  if (!is_thunk) {
    pending.callee = type;
    module_.families[family_of(type)].push_back(id);
  }

  ir::Function& inner = module_.functions[id];
  std::vector<ir::Operand> captures;
  for (const bool records : {true, false}) {
    for (const core::VariableId variable : free_.of(term)) {
      ir::Operand operand = builder.operand_of(variable);
      const ir::Holding holding = builder.holding_of(operand);
      if (holding.may_be_record() != records) continue;
      if (std::holds_alternative<ir::Register>(operand.value)) {
        captures.push_back(operand);
        operand = {inner.captures.emplace_back(inner.registers.add(holding))};
      }
      pending.captured.emplace_back(variable, operand);
    }
  }
  return builder.emit({.opcode = is_thunk ? ir::Opcode::Thunk : ir::Opcode::Closure,
                       .operands = std::move(captures),
                       .function = id},
                      {type, is_thunk});
}

std::optional<ClosureConversion::Pending> ClosureConversion::next() {
  if (pending_.empty()) return std::nullopt;
  Pending first = std::move(pending_.front());
  pending_.pop_front();
  return first;
}

}  // namespace ctc::backend
