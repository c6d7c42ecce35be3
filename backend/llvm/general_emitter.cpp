#include "backend/llvm/general_emitter.hpp"

#include <cstddef>
#include <stdexcept>

#include "backend/llvm/counted_objects.hpp"

namespace ctc::backend {
namespace {

const char* slow_path_of(core::Primitive primitive) {
  using core::Primitive;
  switch (primitive) {
    case Primitive::Add:
      return "ctc_add";
    case Primitive::Subtract:
      return "ctc_subtract";
    case Primitive::Multiply:
      return "ctc_multiply";
    case Primitive::Divide:
      return "ctc_divide";
    case Primitive::Remainder:
      return "ctc_remainder";
    case Primitive::Power:
      return "ctc_power";
    case Primitive::Minimum:
      return "ctc_minimum";
    case Primitive::Maximum:
      return "ctc_maximum";
    default:
      return "ctc_compare";
  }
}

std::size_t offset_of_capture(std::size_t index) {
  return sizeof(runtime::Record) + (index * sizeof(runtime::Value));
}

std::uint32_t ownership_of(const std::vector<ir::Operand>& operands) {
  std::uint32_t bits = 0;
  if (operands.front().is_last_use) bits |= runtime::owns_first;
  if (operands.size() > 1 && operands[1].is_last_use) bits |= runtime::owns_second;
  return bits;
}

}  // namespace

void GeneralEmitter::on_entry(llvm::ArrayRef<Value*> arguments) {
  if (words_ != nullptr && function().origin) words_->attempt(*function().origin, arguments);
}

llvm::Value* GeneralEmitter::owned(const ir::Operand& operand) {
  Value* value = borrowed(operand);
  if (!operand.is_last_use) emit_retain(code, value);
  return value;
}

llvm::Value* GeneralEmitter::code_of(Value* closure) {
  return code.load_field(closure, offsetof(runtime::Record, code));
}

FunctionEmitter::Values GeneralEmitter::captures_of(Value* record) {
  Values captures;
  while (captures.size() < function().captures.size())
    captures.push_back(code.load_field(record, offset_of_capture(captures.size())));
  if (function().kind != ir::Function::Kind::Thunk)
    code.call_runtime("ctc_open", code.getVoidTy(), {record});
  return captures;
}

llvm::Value* GeneralEmitter::truth(Value* condition) {
  return code.CreateShl(code.CreateZExt(condition, code.word()), 1);
}

Builder::Checked GeneralEmitter::on_small(core::Primitive primitive, Value* left, Value* right) {
  using core::Primitive;
  if (primitive == Primitive::Multiply) {
    if (llvm::isa<llvm::Constant>(left)) std::swap(left, right);
    return code.checked(llvm::Intrinsic::umul_with_overflow, left, code.CreateLShr(right, 1));
  }
  if (primitive != Primitive::Divide && primitive != Primitive::Remainder)
    return code.additive(primitive, left, right);
  // Division by zero takes the slow path; the divisor here only has to be harmless.
  Value* by_zero = code.CreateIsNull(right);
  Value* divisor = code.CreateSelect(by_zero, literal(1), right);
  return {primitive == Primitive::Divide ? code.CreateShl(code.CreateUDiv(left, divisor), 1)
                                         : code.CreateURem(left, divisor),
          by_zero};
}

llvm::Value* GeneralEmitter::arithmetic(core::Primitive primitive, Value* left, Value* right,
                                        Value* ownership) {
  const auto slow = [&]() -> Value* {
    return code.call_runtime(slow_path_of(primitive), code.word(), {left, right, ownership});
  };
  if (primitive == core::Primitive::Power) return slow();
  if (code.is_compact()) {
    Value* result = code.call_runtime(std::string(slow_path_of(primitive)) + "_any", code.word(),
                                      {left, right, ownership});
    if (!is_comparison(primitive)) return result;
    return truth(code.CreateICmp(
        llvm::ICmpInst::getSignedPredicate(Builder::predicate_of(primitive)), result, literal(0)));
  }
  Value* both_small = code.is_even(code.CreateOr(left, right));
  if (is_comparison(primitive)) {
    const llvm::CmpInst::Predicate predicate = Builder::predicate_of(primitive);
    return truth(code.unless_slow(both_small, code.CreateICmp(predicate, left, right), [&] {
      return code.CreateICmp(llvm::ICmpInst::getSignedPredicate(predicate), slow(),
                             code.getInt64(0));
    }));
  }
  llvm::BasicBlock* fast = code.new_block("small");
  llvm::BasicBlock* general = code.new_block("large");
  llvm::BasicBlock* done = code.new_block("done");
  llvm::PHINode* result = llvm::PHINode::Create(code.word(), 2, "", done);
  code.branch_expecting(both_small, fast, general);

  code.SetInsertPoint(fast);
  const auto [usual, overflow] = on_small(primitive, left, right);
  result->addIncoming(usual, fast);
  code.branch_expecting(overflow != nullptr ? code.CreateNot(overflow) : code.getTrue(), done,
                        general);

  code.SetInsertPoint(general);
  result->addIncoming(slow(), general);
  code.CreateBr(done);
  code.SetInsertPoint(done);
  return result;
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
  Value* value = code.unless_slow(code.CreateICmpNE(stored, empty), stored, [&] {
    Value* computed = call_function(id, {});
    code.call_runtime("ctc_remember", code.getVoidTy(), {slot, computed});
    return computed;
  });
  emit_retain(code, value);
  return value;
}

llvm::Value* GeneralEmitter::record(const ir::Instruction& instruction) {
  const Values captures = all_owned(instruction.operands);
  Value* result = code.call_runtime(
      "ctc_record", code.word(),
      {code.getInt32(static_cast<std::uint32_t>(kind_of(source.functions[instruction.function]))),
       code.getInt32(static_cast<std::uint32_t>(captures.size())),
       code.CreatePtrToInt(functions[instruction.function], code.word())});
  for (const auto [index, capture] : llvm::enumerate(captures))
    code.CreateStore(capture, code.field(result, offset_of_capture(index)));
  return result;
}

llvm::Value* GeneralEmitter::construct(const ir::Instruction& instruction) {
  return emit_construct(code, instruction.constructor, all_owned(instruction.operands),
                        growth().makes_cells_inline);
}

void GeneralEmitter::open(const ir::Instruction& instruction) {
  llvm::SmallVector<bool> wanted;
  for (const auto& field : instruction.fields) wanted.push_back(field.has_value());
  const ir::Operand& cell = instruction.operands.front();
  const Values values = emit_open(code, borrowed(cell), wanted, cell.is_last_use);
  for (const auto [field, value] : llvm::zip(instruction.fields, values)) {
    if (field) set(*field, value);
  }
}

llvm::Value* GeneralEmitter::compute(const ir::Instruction& instruction) {
  using ir::Opcode;
  const auto operand = [&](std::size_t index) { return borrowed(instruction.operands[index]); };
  const auto ownership = [&] { return code.getInt32(ownership_of(instruction.operands)); };
  const auto runtime = [&](const char* name, llvm::ArrayRef<Value*> arguments) {
    return code.call_runtime(name, code.word(), arguments);
  };
  switch (instruction.opcode) {
    case Opcode::Arithmetic:
      return arithmetic(instruction.primitive, operand(0), operand(1), ownership());
    case Opcode::Numeral:
      return runtime("ctc_numeral", {code.CreateGlobalString(instruction.digits)});
    case Opcode::Constant:
      return constant(instruction.function);
    case Opcode::Call:
    case Opcode::Apply:
      return call(instruction);
    case Opcode::Closure:
    case Opcode::Thunk:
      return record(instruction);
    case Opcode::Force:
      return code.unless_slow(code.is_even(operand(0)), operand(0),
                              [&] { return runtime("ctc_force", {operand(0), ownership()}); });
    case Opcode::IsReady:
      return truth(code.unless_slow(code.is_even(operand(0)), code.getTrue(), [&] {
        return code.CreateIsNotNull(runtime("ctc_is_ready", {operand(0)}));
      }));
    case Opcode::IsCheapClosure:
      return runtime("ctc_is_cheap_closure", {operand(0)});
    case Opcode::IsCheapPower:
      return runtime("ctc_is_cheap_power", {operand(0), operand(1)});
    case Opcode::Frame:
      return runtime("ctc_frame", {code.getInt32(instruction.slot)});
    case Opcode::Keep:
      code.CreateStore(owned(instruction.operands[1]),
                       code.field(operand(0), offset_of_capture(instruction.slot)));
      return nullptr;
    case Opcode::Fetch: {
      Value* value = code.load_field(operand(0), offset_of_capture(instruction.slot));
      emit_retain(code, value);
      return value;
    }
    case Opcode::Release:
      emit_release(code, operand(0));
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
    case Opcode::Size:
      return runtime("ctc_size",
                     {operand(0), layouts_.layouts(), layouts_.id_of(instruction.type)});
    case Opcode::Case:
    case Opcode::Branch:
    case Opcode::Defer:
    case Opcode::Wrapping:
    case Opcode::MultiplyModulo:
      break;
  }
  throw std::logic_error("the general version has no such instruction");
}

}  // namespace ctc::backend
