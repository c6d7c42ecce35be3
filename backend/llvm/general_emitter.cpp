#include "backend/llvm/general_emitter.hpp"

#include <cstddef>
#include <stdexcept>

#include "backend/llvm/tagged_arithmetic.hpp"

namespace ctc::backend {

void GeneralEmitter::on_entry(llvm::ArrayRef<Value*> arguments) {
  const std::optional<core::DefinitionId> origin = function().origin;
  if (!origin) return;
  for (WordEmitter& version : words_) version.attempt(*origin, arguments);
}

Counted GeneralEmitter::counted(const ir::Operand& operand) {
  return {borrowed(operand), function().holding_of(operand)};
}

llvm::Value* GeneralEmitter::owned(const ir::Operand& operand) {
  if (!operand.is_last_use) emit_retain(code, counted(operand));
  return borrowed(operand);
}

llvm::Value* GeneralEmitter::code_of(Value* closure) {
  return code.load_field(closure, offsetof(runtime::Record, code));
}

FunctionEmitter::Values GeneralEmitter::captures_of(Value* record) {
  Values values;
  llvm::SmallVector<Counted> captures;
  for (const ir::Register held : function().captures) {
    values.push_back(code.CreateLoad(code.word(), address_of_capture(code, record, values.size())));
    captures.push_back({values.back(), function().registers[held]});
  }
  if (function().kind != ir::Function::Kind::Thunk) emit_take_captures(code, record, captures);
  return values;
}

llvm::Value* GeneralEmitter::constant(ir::FunctionId id) {
  llvm::GlobalVariable*& slot = constants_[id];
  llvm::Constant* empty = code.getInt64(runtime::not_computed);
  if (slot == nullptr) {
    const auto& origin = source.functions[id].origin;
    slot = origin ? code.slot_of(*origin) : code.new_global(empty, "numeral.value");
    functions[id]->addFnAttr(llvm::Attribute::NoInline);
  }
  Value* stored = code.CreateLoad(code.word(), slot);
  return code.unless_slow(code.CreateICmpNE(stored, empty), stored, [&] {
    Value* computed = call_function(id, {});
    code.call_runtime("ctc_remember", code.getVoidTy(), {slot, computed});
    return computed;
  });
}

llvm::Value* GeneralEmitter::construct(const ir::Instruction& instruction) {
  const Values fields = all_owned(instruction.operands);
  if (fields.empty()) return literal(instruction.constructor);
  const Spare* spare = instruction.spare ? &spares_.at(*instruction.spare) : nullptr;
  Value* cell = spare != nullptr ? borrowed({*instruction.spare})
                                 : emit_new_cell(code, fields.size(), growth().makes_cells_inline);
  if (spare == nullptr || spare->constructor != instruction.constructor)
    emit_head(code, cell, instruction.constructor, fields.size());
  for (const auto [index, field] : llvm::enumerate(fields)) {
    const bool is_hole = instruction.opcode == ir::Opcode::Extend && index == instruction.slot;
    if (!is_hole && (spare == nullptr || spare->fields[index].value != field))
      code.store(Builder::Memory::Field, field, address_of_field(code, cell, index));
  }
  return cell;
}

void GeneralEmitter::open(const ir::Instruction& instruction) {
  Value* cell = borrowed(instruction.operands.front());
  for (const auto [index, field] : llvm::enumerate(instruction.fields)) {
    if (field) set(*field, code.load(Builder::Memory::Field, address_of_field(code, cell, index)));
  }
}

llvm::Value* GeneralEmitter::take(const ir::Instruction& instruction) {
  Spare cell{instruction.constructor};
  for (const core::Type type : instruction.type.constructors()[instruction.constructor].fields) {
    const ir::Operand& field = instruction.operands[1 + cell.fields.size()];
    cell.fields.push_back({field.held() != nullptr ? borrowed(field) : nullptr, {type}});
  }
  if (instruction.result) spares_[*instruction.result] = cell;
  return emit_take(code, borrowed(instruction.operands.front()), cell.constructor, cell.fields,
                   instruction.result.has_value());
}

llvm::Value* GeneralEmitter::compute(const ir::Instruction& instruction) {
  using ir::Opcode;
  const std::vector<ir::Operand>& given = instruction.operands;
  Values operands;
  for (const ir::Operand& operand : given) operands.push_back(borrowed(operand));
  const auto runtime = [&](const char* name, llvm::ArrayRef<Value*> arguments) {
    return code.call_runtime(name, code.word(), arguments);
  };
  switch (instruction.opcode) {
    case Opcode::Arithmetic:
    case Opcode::SumOfProducts:
    case Opcode::MultiplyModulo:
      return emit_tagged(code, instruction, operands);
    case Opcode::Numeral:
      return runtime("ctc_numeral", {code.CreateGlobalString(instruction.digits)});
    case Opcode::Constant:
      return constant(instruction.function);
    case Opcode::Call:
    case Opcode::Apply:
      return call(instruction);
    case Opcode::Closure:
    case Opcode::Thunk:
      return emit_record(code, kind_of(source.functions[instruction.function]),
                         functions[instruction.function], all_owned(given));
    case Opcode::Force:
      return emit_force(code, counted(given[0]), given[0].is_last_use);
    case Opcode::IsReady:
      return tagged_truth(code, emit_is_ready(code, counted(given[0])));
    case Opcode::IsCheapClosure:
      return runtime("ctc_is_cheap_closure", operands);
    case Opcode::IsCheapPower:
      return runtime("ctc_is_cheap_power", operands);
    case Opcode::Frame:
      return runtime("ctc_frame", {code.getInt32(instruction.slot)});
    case Opcode::Keep:
      code.CreateStore(owned(given[1]), address_of_capture(code, operands[0], instruction.slot));
      return nullptr;
    case Opcode::Fetch: {
      Value* value =
          code.CreateLoad(code.word(), address_of_capture(code, operands[0], instruction.slot));
      emit_retain(code, {value, function().registers[*instruction.result]});
      return value;
    }
    case Opcode::Retain:
      emit_retain(code, counted(given[0]));
      return nullptr;
    case Opcode::Release:
      emit_release(code, counted(given[0]));
      return nullptr;
    case Opcode::Construct:
      return construct(instruction);
    case Opcode::Extend: {
      Value* cell = construct(instruction);
      extend_result(cell, address_of_field(code, cell, instruction.slot));
      return nullptr;
    }
    case Opcode::Open:
      open(instruction);
      return nullptr;
    case Opcode::Take:
      return take(instruction);
    case Opcode::Free:
      emit_free_cell(code, operands[0], spares_.at(*given[0].held()).fields.size());
      return nullptr;
    case Opcode::Size:
      return runtime("ctc_size",
                     {operands[0], layouts_.layouts(), layouts_.id_of(instruction.type)});
    case Opcode::Case:
    case Opcode::Branch:
    case Opcode::Pack:
    case Opcode::Unpack:
    case Opcode::Defer:
    case Opcode::Wrapping:
    case Opcode::Congruent:
      break;
  }
  throw std::logic_error("the general version has no such instruction");
}

}  // namespace ctc::backend
