#include "backend/llvm/word_emitter.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <stdexcept>
#include <utility>

namespace ctc::backend {
namespace {

using core::Primitive;
using runtime::WordRecord;
using runtime::WordWorld;

constexpr std::uint64_t largest_unrolled_exponent = 8;

std::size_t offset_of_field(std::size_t index) {
  return sizeof(WordRecord) + (index * sizeof(runtime::Value));
}

bool is_few_cycles(const ir::Block& block) {
  const auto is_quick = [](const ir::Instruction& instruction) {
    if (instruction.opcode != ir::Opcode::Arithmetic || instruction.primitive == Primitive::Power)
      return false;
    if (instruction.primitive != Primitive::Divide && instruction.primitive != Primitive::Remainder)
      return true;
    const auto* divisor = std::get_if<ir::Small>(&instruction.operands[1].value);
    return divisor != nullptr && std::has_single_bit(static_cast<std::uint64_t>(*divisor));
  };
  return block.instructions.size() <= 3 && std::ranges::all_of(block.instructions, is_quick);
}

/// The table that `WordWorld::callers` describes.
std::vector<std::uint32_t> packed(const std::vector<std::vector<std::uint32_t>>& lists) {
  std::vector<std::uint32_t> table(lists.size() + 1);
  for (std::size_t index = 0; index < lists.size(); ++index) {
    table[index] = static_cast<std::uint32_t>(table.size());
    table.insert(table.end(), lists[index].begin(), lists[index].end());
  }
  table[lists.size()] = static_cast<std::uint32_t>(table.size());
  return table;
}

}  // namespace

WordEmitter::WordEmitter(const ir::Module& module, Builder& builder)
    : FunctionEmitter(module, builder, ir::Version::Words) {
  const std::size_t count = source.functions.size();
  given_up_ = code.new_global(
      llvm::Constant::getNullValue(llvm::ArrayType::get(code.getInt8Ty(), count)), "given_up");
  llvm::GlobalVariable* callers = code.new_constant(
      llvm::ConstantDataArray::get(code.getContext(), llvm::ArrayRef(packed(graph.users()))),
      "callers");
  llvm::Constant* zero = code.getInt64(0);
  bool any_allocates = false;
  for (const ir::FunctionId id : source.functions.ids())
    any_allocates = any_allocates || graph.effects_of(index_of(id)).allocates;
  llvm::Constant* allocates = code.getInt64(any_allocates ? 1 : 0);
  world_ =
      code.new_global(llvm::ConstantStruct::getAnon({zero, zero, zero, zero,
                                                     llvm::Constant::getNullValue(code.getPtrTy()),
                                                     callers, code.getInt64(count), allocates}),
                      "world");
  choose_attempts();
}

// The way in

bool WordEmitter::takes_numbers(ir::FunctionId id) const {
  const ir::Function& candidate = source.functions[id];
  // A constant of function type would have to outlive the region.
  return candidate.kind == ir::Function::Kind::Definition && candidate.origin &&
         !graph.effects_of(index_of(id)).reads_function_constant &&
         !candidate.holding_of(candidate.body.result).is_function() &&
         std::ranges::none_of(candidate.parameters, [&](ir::Register held) {
           return candidate.registers[held].is_function();
         });
}

void WordEmitter::choose_attempts() {
  // The later an attempt starts the less an overflow undoes, so a function that only calls others
  // that can be attempted is left to the general version.
  std::vector<bool> is_last_chance(source.functions.size());
  for (const ir::FunctionId id : source.functions.ids()) {
    if (takes_numbers(id)) continue;
    for (const std::uint32_t user : graph.users()[index_of(id)]) is_last_chance[user] = true;
  }
  for (const ir::FunctionId id : source.functions.ids()) {
    if (takes_numbers(id) && (graph.is_recursive(id) || is_last_chance[index_of(id)]))
      attempts_[*source.functions[id].origin] = id;
  }
}

llvm::Function* WordEmitter::adapter_for(ir::FunctionId id) {
  const llvm::IRBuilderBase::InsertPointGuard guard(code);
  llvm::Function* adapter =
      code.new_function(llvm::FunctionType::get(code.word(), {code.getPtrTy()}, false),
                        functions[id]->getName() + ".attempt");
  code.start(adapter);
  Values arguments;
  for (const ir::Register parameter : source.functions[id].parameters) {
    Value* doubled = code.CreateLoad(
        code.word(), code.CreateConstGEP1_64(code.word(), adapter->getArg(0), arguments.size()));
    arguments.push_back(
        source.functions[id].registers[parameter].is_lazy ? doubled : code.CreateLShr(doubled, 1));
  }
  llvm::CallInst* result = call_function(id, arguments);
  result->setIsNoInline();
  code.CreateRet(result);
  return adapter;
}

void WordEmitter::attempt(core::DefinitionId definition, llvm::ArrayRef<Value*> arguments) {
  const auto found = attempts_.find(definition);
  if (found == attempts_.end()) return;
  const std::uint32_t index = index_of(found->second);
  Value* obstacles =
      code.CreateZExt(code.CreateLoad(code.getInt8Ty(),
                                      code.CreateConstGEP1_32(code.getInt8Ty(), given_up_, index)),
                      code.word());
  for (Value* argument : arguments) obstacles = code.CreateOr(obstacles, argument);
  llvm::BasicBlock* possible = code.new_block("attempt");
  llvm::BasicBlock* succeeded = code.new_block("succeeded");
  llvm::BasicBlock* general = code.new_block("general");
  code.CreateCondBr(code.is_even(obstacles), possible, general);

  code.SetInsertPoint(possible);
  Value* list = staged(arguments);
  Value* result = code.call_runtime(
      "ctc_attempt", code.word(), {world_, code.getInt32(index), adapter_for(found->second), list});
  code.CreateCondBr(code.CreateICmpNE(result, code.getInt64(runtime::not_computed)), succeeded,
                    general);
  code.SetInsertPoint(succeeded);
  code.CreateRet(result);
  code.SetInsertPoint(general);
}

void WordEmitter::forgive_overflows() {
  // The address of a thread's variable is not a constant, so it is filled in here.
  code.CreateStore(given_up_, world_field(offsetof(WordWorld, given_up)));
  code.call_runtime("ctc_forgive", code.getVoidTy(), {world_});
}

/// Puts values where the runtime can read them, without making any frame larger.
llvm::Value* WordEmitter::staged(llvm::ArrayRef<Value*> values) {
  llvm::GlobalVariable*& list = staging_[values.size()];
  if (list == nullptr)
    list = code.new_global(
        llvm::Constant::getNullValue(llvm::ArrayType::get(code.word(), values.size() + 1)),
        "staging");
  for (const auto [index, value] : llvm::enumerate(values))
    code.CreateStore(value, code.CreateConstGEP1_64(code.word(), list, index));
  return list;
}

// Numbers

llvm::Value* WordEmitter::or_give_up(Builder::Checked checked) {
  if (checked.overflow == nullptr) return checked.result;
  if (overflowed_ != nullptr) {
    overflowed_ = code.CreateOr(overflowed_, checked.overflow);
    return checked.result;
  }
  llvm::BasicBlock*& overflow = overflows_[code.GetInsertBlock()->getParent()];
  if (overflow == nullptr) {
    const llvm::IRBuilderBase::InsertPointGuard guard(code);
    overflow = code.new_block("overflow");
    code.SetInsertPoint(overflow);
    code.call_runtime("ctc_overflow", code.getVoidTy(), {here()})->setDoesNotReturn();
    code.CreateUnreachable();
  }
  llvm::BasicBlock* fits = code.new_block("fits");
  code.branch_expecting(code.CreateNot(checked.overflow), fits, overflow);
  code.SetInsertPoint(fits);
  return checked.result;
}

/// LLVM will not compute both sides of a branch that has a check in it, so that is done here.
llvm::Value* WordEmitter::join(const ir::Instruction& branch) {
  if (!std::ranges::all_of(branch.branches, is_few_cycles)) return FunctionEmitter::join(branch);
  llvm::SmallVector<Builder::Checked> sides;
  for (const ir::Block& block : branch.branches) {
    overflowed_ = code.getFalse();
    run_all(block.instructions);
    sides.push_back({borrowed(block.result), std::exchange(overflowed_, nullptr)});
  }
  Value* is_zero = code.CreateIsNull(borrowed(branch.operands.front()));
  code.unless(code.CreateNot(code.CreateOr(sides[0].overflow, sides[1].overflow)), [&] {
    or_give_up({nullptr, code.CreateSelect(is_zero, sides[0].overflow, sides[1].overflow)});
  });
  return code.CreateSelect(is_zero, sides[0].result, sides[1].result);
}

llvm::Value* WordEmitter::division(Primitive primitive, Value* left, Value* right) {
  const bool is_quotient = primitive == Primitive::Divide;
  return code.expecting(
      code.CreateIsNotNull(right),
      [&] { return is_quotient ? code.CreateUDiv(left, right) : code.CreateURem(left, right); },
      [&] { return is_quotient ? right : left; });
}

/// A square or a constant multiple is checked by a comparison, from which LLVM learns a bound.
Builder::Checked WordEmitter::product(Value* left, Value* right) {
  if (left == right)
    return {code.CreateMul(left, right), code.CreateICmpUGT(left, literal(~std::uint32_t{0}))};
  if (llvm::isa<llvm::ConstantInt>(left)) std::swap(left, right);
  const auto* factor = llvm::dyn_cast<llvm::ConstantInt>(right);
  if (factor == nullptr || factor->isZero())
    return code.checked(llvm::Intrinsic::umul_with_overflow, left, right);
  return {code.CreateMul(left, right),
          code.CreateICmpUGT(left, literal(~std::uint64_t{0} / factor->getZExtValue()))};
}

llvm::Value* WordEmitter::power(Value* base, Value* exponent) {
  if (base == literal(2)) {
    or_give_up({nullptr, code.CreateICmpUGE(exponent, literal(64))});
    return code.CreateShl(literal(1), exponent);
  }
  const auto* known = llvm::dyn_cast<llvm::ConstantInt>(exponent);
  if (known == nullptr || known->getZExtValue() > largest_unrolled_exponent) {
    return code.call_runtime("ctc_word_power", code.word(), {base, exponent, here()});
  }
  Value* result = literal(1);
  for (std::uint64_t count = known->getZExtValue(); count > 0; --count)
    result = arithmetic(Primitive::Multiply, result, base);
  return result;
}

llvm::Value* WordEmitter::arithmetic(Primitive primitive, Value* left, Value* right) {
  if (is_comparison(primitive))
    return code.CreateZExt(code.CreateICmp(Builder::predicate_of(primitive), left, right),
                           code.word());
  switch (primitive) {
    case Primitive::Multiply:
      return or_give_up(product(left, right));
    case Primitive::Divide:
    case Primitive::Remainder:
      return division(primitive, left, right);
    case Primitive::Power:
      return power(left, right);
    default:
      return or_give_up(code.additive(primitive, left, right));
  }
}

llvm::Value* WordEmitter::multiply_modulo(const Values& operands) {
  const Builder::Checked first = product(operands[0], operands[1]);
  llvm::BasicBlock* wide = code.new_block("wide");
  llvm::BasicBlock* done = code.new_block("done");
  const auto unless_overflow = [&](const Builder::Checked& checked) {
    llvm::BasicBlock* fits = code.new_block("fits");
    code.branch_expecting(code.CreateNot(checked.overflow), fits, wide);
    code.SetInsertPoint(fits);
    return checked.result;
  };
  Value* dividend =
      unless_overflow(code.additive(Primitive::Add, unless_overflow(first), operands[2]));
  llvm::PHINode* result = llvm::PHINode::Create(code.word(), 2, "", done);
  const auto finish = [&](Value* value) {
    result->addIncoming(value, code.GetInsertBlock());
    code.CreateBr(done);
  };
  finish(division(Primitive::Remainder, dividend, operands[3]));
  code.SetInsertPoint(wide);
  finish(code.call_runtime("ctc_word_modulo", code.word(),
                           {operands[0], operands[1], operands[2], operands[3], here()}));
  code.SetInsertPoint(done);
  // What LLVM knows of a remainder spares the checks on what is done with it.
  code.CreateAssumption(code.CreateICmpULE(result, code.CreateSub(operands[3], literal(1))));
  return result;
}

// Records

llvm::Value* WordEmitter::world_field(std::size_t offset) {
  return code.CreateConstGEP1_64(code.getInt8Ty(), world_, offset);
}

llvm::Value* WordEmitter::code_of(Value* closure) {
  return code.load_field(closure, offsetof(WordRecord, code));
}

FunctionEmitter::Values WordEmitter::captures_of(Value* record) {
  Values captures;
  while (captures.size() < function().captures.size())
    captures.push_back(code.load_field(record, offset_of_field(captures.size())));
  return captures;
}

llvm::Value* WordEmitter::record(const ir::Instruction& instruction) {
  const ir::Function& inner = source.functions[instruction.function];
  const auto traced = std::ranges::count_if(
      inner.captures, [&](ir::Register held) { return inner.registers[held].may_be_record(); });
  const std::size_t fields =
      std::max<std::size_t>(inner.captures.size(), instruction.opcode == ir::Opcode::Thunk ? 1 : 0);
  llvm::Constant* shape =
      code.getInt64(runtime::shape_of(kind_of(inner), fields, static_cast<std::uint64_t>(traced)));

  Value* top = load_world(offsetof(WordWorld, top));
  Value* next = code.CreateAdd(top, literal(offset_of_field(fields)));
  code.CreateStore(
      or_give_up({next, code.CreateICmpUGT(next, load_world(offsetof(WordWorld, end)))}),
      world_field(offsetof(WordWorld, top)));
  Value* result = code.CreateAdd(top, literal(1));
  code.CreateStore(code.CreatePtrToInt(functions[instruction.function], code.word()),
                   code.field(result, offsetof(WordRecord, code)));
  code.CreateStore(shape, code.field(result, offsetof(WordRecord, shape)));
  for (const auto [index, capture] : llvm::enumerate(instruction.operands))
    code.CreateStore(borrowed(capture), code.field(result, offset_of_field(index)));
  has_garbage = true;
  return result;
}

llvm::Value* WordEmitter::has_kind(Value* record, runtime::Kind kind) {
  Value* shape = code.load_field(record, offsetof(WordRecord, shape));
  return code.CreateICmpEQ(code.CreateAnd(shape, 0xFF), literal(static_cast<std::uint64_t>(kind)));
}

llvm::Value* WordEmitter::force(Value* lazy, bool is_function) {
  const auto of_thunk = [&] {
    return code.expecting(
        has_kind(lazy, runtime::Kind::Evaluated),
        [&] { return code.load_field(lazy, offset_of_field(0)); },
        [&] {
          return code.call_runtime(
              is_function ? "ctc_word_force_function" : "ctc_word_force_number", code.word(),
              {lazy});
        });
  };
  if (!is_function) return code.unless_slow(code.is_even(lazy), code.CreateLShr(lazy, 1), of_thunk);
  has_garbage = true;
  Value* is_closure = code.CreateOr(has_kind(lazy, runtime::Kind::Closure),
                                    has_kind(lazy, runtime::Kind::CheapClosure));
  return code.unless_slow(is_closure, lazy, of_thunk);
}

llvm::Value* WordEmitter::in_own_region(std::uint32_t callee, bool gives_function,
                                        llvm::function_ref<Value*()> make_call) {
  if (!graph.effects_of(callee).allocates) return make_call();
  Value* base = world_field(offsetof(WordWorld, base));
  Value* outer_base = code.CreateLoad(code.word(), base);
  Value* mark = load_world(offsetof(WordWorld, top));
  code.CreateStore(mark, base);
  Value* result = make_call();
  // The callee leaves the base as it found it, so the mark need not wait in the frame.
  mark = code.CreateLoad(code.word(), base);
  code.CreateStore(outer_base, base);
  has_garbage = has_garbage || gives_function || graph.has_lazy_functions();
  if (gives_function) return result;
  Value* above_floor = graph.has_lazy_functions()
                           ? code.CreateICmpUGE(mark, load_world(offsetof(WordWorld, floor)))
                           : code.getTrue();
  code.expecting(
      code.is_stressed() ? code.getFalse() : above_floor,
      [&]() -> Value* {
        code.CreateStore(mark, world_field(offsetof(WordWorld, top)));
        return nullptr;
      },
      [&]() -> Value* {
        code.call_runtime("ctc_word_unwind", code.getVoidTy(), {mark});
        return nullptr;
      });
  return result;
}

void WordEmitter::before_tail_call(const ir::Instruction& call, Values& arguments) {
  // A function that never allocates is given no part of its own, so the base is its caller's.
  if (!has_garbage || !graph.effects_of(index_of(current)).allocates ||
      !graph.closes_loop(current, call))
    return;
  Value* used =
      code.CreateSub(load_world(offsetof(WordWorld, top)), load_world(offsetof(WordWorld, base)));
  llvm::BasicBlock* before = code.GetInsertBlock();
  llvm::BasicBlock* collect = code.new_block("collect");
  llvm::BasicBlock* done = code.new_block("done");
  code.branch_expecting(
      code.CreateICmpULT(used, literal(code.is_stressed() ? 0 : runtime::nursery_bytes)), done,
      collect);

  code.SetInsertPoint(collect);
  llvm::SmallVector<std::size_t> positions;
  Values roots;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (!function().holding_of(call.operands[index]).may_be_record()) continue;
    positions.push_back(index);
    roots.push_back(arguments[index]);
  }
  Value* list = staged(roots);
  code.call_runtime("ctc_word_collect", code.getVoidTy(), {list, literal(roots.size())});
  for (const auto [index, position] : llvm::enumerate(positions)) {
    llvm::PHINode* root = llvm::PHINode::Create(code.word(), 2, "", done);
    root->addIncoming(arguments[position], before);
    root->addIncoming(
        code.CreateLoad(code.word(), code.CreateConstGEP1_64(code.word(), list, index)), collect);
    arguments[position] = root;
  }
  code.CreateBr(done);
  code.SetInsertPoint(done);
}

llvm::Value* WordEmitter::constant(ir::FunctionId id) {
  llvm::GlobalVariable*& slot = constants_[id];
  if (slot == nullptr) {
    slot = code.new_global(llvm::Constant::getNullValue(llvm::ArrayType::get(code.word(), 2)),
                           functions[id]->getName() + ".value");
    functions[id]->addFnAttr(llvm::Attribute::NoInline);
  }
  Value* is_known = code.CreateConstGEP1_64(code.word(), slot, 1);
  code.unless(code.CreateIsNotNull(code.CreateLoad(code.word(), is_known)), [&] {
    // What overflowed once would do so at each input, after the same work.
    Value* general = code.CreateLoad(code.word(), code.slot_of(*source.functions[id].origin));
    Value* value = code.expecting(
        code.CreateICmpEQ(general, literal(runtime::not_computed)),
        [&] { return in_own_region(index_of(id), false, [&] { return call_function(id, {}); }); },
        [&] { return code.call_runtime("ctc_word_from", code.word(), {general, here()}); });
    code.CreateStore(value, slot);
    code.CreateStore(literal(1), is_known);
  });
  return code.CreateLoad(code.word(), slot);
}

llvm::Value* WordEmitter::compute(const ir::Instruction& instruction) {
  using ir::Opcode;
  const Values operands = all_owned(instruction.operands);
  const bool gives_function = function().registers[*instruction.result].is_function();
  switch (instruction.opcode) {
    case Opcode::Arithmetic:
      return arithmetic(instruction.primitive, operands[0], operands[1]);
    case Opcode::Wrapping:
      return instruction.primitive == Primitive::Add ? code.CreateAdd(operands[0], operands[1])
                                                     : code.CreateMul(operands[0], operands[1]);
    case Opcode::MultiplyModulo:
      return multiply_modulo(operands);
    case Opcode::Numeral:
      return or_give_up({literal(0), code.getTrue()});
    case Opcode::Defer:
      return or_give_up({code.CreateShl(operands[0], 1), code.CreateIsNeg(operands[0])});
    case Opcode::Constant:
      return constant(instruction.function);
    case Opcode::Call:
    case Opcode::Apply:
      return in_own_region(graph.target_of(instruction), gives_function,
                           [&] { return call(instruction); });
    case Opcode::Closure:
    case Opcode::Thunk:
      return record(instruction);
    case Opcode::Force:
      return force(operands[0], gives_function);
    case Opcode::IsReady:
      return code.unless_slow(code.is_even(operands[0]), literal(1), [&] {
        return code.CreateZExt(code.CreateNot(has_kind(operands[0], runtime::Kind::Thunk)),
                               code.word());
      });
    case Opcode::IsCheapClosure:
      return code.call_runtime("ctc_word_is_cheap_closure", code.word(), {operands[0]});
    case Opcode::Branch:
    case Opcode::IsCheapPower:
    case Opcode::Frame:
    case Opcode::Keep:
    case Opcode::Fetch:
    case Opcode::Release:
    case Opcode::Construct:
    case Opcode::Case:
    case Opcode::Open:
    case Opcode::Size:
    case Opcode::Extend:
      break;
  }
  throw std::logic_error("the word version has no such instruction");
}

}  // namespace ctc::backend
