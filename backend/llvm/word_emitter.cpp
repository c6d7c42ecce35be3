#include "backend/llvm/word_emitter.hpp"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>

namespace ctc::backend {
namespace {

using runtime::WordRecord;
using runtime::WordWorld;

std::size_t offset_of_field(std::size_t index) {
  return sizeof(WordRecord) + (index * sizeof(runtime::Value));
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

WordEmitter::WordEmitter(const ir::Module& module, Builder& builder, unsigned words)
    : FunctionEmitter(module, builder, ir::Version::Words, builder.getIntNTy(64 * words)),
      numbers_(builder, words, current) {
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
      code.new_global(llvm::ConstantStruct::getAnon(
                          {zero, zero, zero, zero, llvm::Constant::getNullValue(code.getPtrTy()),
                           callers, code.getInt64(count), allocates, code.getInt64(words)}),
                      "world");
  for (const ir::FunctionId id : source.attempted) attempts_[*source.functions[id].origin] = id;
}

// The way in

llvm::Function* WordEmitter::adapter_for(ir::FunctionId id) {
  const llvm::IRBuilderBase::InsertPointGuard guard(code);
  llvm::Function* adapter =
      code.new_function(llvm::FunctionType::get(code.getVoidTy(), {code.getPtrTy()}, false),
                        functions[id]->getName() + ".attempt");
  code.start(adapter);
  current = id;
  Value* raw = adapter->getArg(0);
  const llvm::Align of_word(sizeof(runtime::Value));
  Values arguments;
  for (const ir::Register parameter : function().parameters) {
    Value* number = code.CreateAlignedLoad(
        numbers_.type(), code.CreateConstGEP1_64(numbers_.type(), raw, arguments.size()), of_word);
    arguments.push_back(function().registers[parameter].is_lazy
                            ? numbers_.compute({.opcode = ir::Opcode::Defer}, {number})
                            : number);
  }
  llvm::CallInst* result = call_function(id, arguments);
  result->setIsNoInline();
  code.CreateAlignedStore(result, raw, of_word);
  code.CreateRetVoid();
  return adapter;
}

void WordEmitter::attempt(core::DefinitionId definition, llvm::ArrayRef<Value*> arguments) {
  const auto found = attempts_.find(definition);
  if (found == attempts_.end()) return;
  if (numbers_.is_wide()) {
    // Like the general body, this is reached only after a failed attempt.
    llvm::BasicBlock* wider = code.new_block("wider");
    code.CreateBr(wider)->setMetadata(start_of_body, llvm::MDNode::get(code.getContext(), {}));
    code.SetInsertPoint(wider);
  }
  const std::uint32_t index = index_of(found->second);
  llvm::BasicBlock* possible = code.new_block("attempt");
  llvm::BasicBlock* succeeded = code.new_block("succeeded");
  llvm::BasicBlock* general = code.new_block("general");
  Value* is_given_up = code.CreateLoad(code.getInt8Ty(),
                                       code.CreateConstGEP1_32(code.getInt8Ty(), given_up_, index));
  code.CreateCondBr(code.CreateIsNull(is_given_up), possible, general);

  code.SetInsertPoint(possible);
  Value* list = staged(arguments, runtime::room_for_attempt(arguments.size()));
  Value* result = code.call_runtime("ctc_attempt", code.word(),
                                    {world_, code.getInt32(index), adapter_for(found->second), list,
                                     code.getInt64(arguments.size())});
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
llvm::Value* WordEmitter::staged(llvm::ArrayRef<Value*> values, std::size_t room) {
  llvm::GlobalVariable*& list = staging_[room];
  if (list == nullptr)
    list = code.new_global(llvm::Constant::getNullValue(llvm::ArrayType::get(code.word(), room)),
                           "staging");
  for (const auto [index, value] : llvm::enumerate(values))
    code.CreateStore(value, code.CreateConstGEP1_64(code.word(), list, index));
  return list;
}

llvm::Value* WordEmitter::join(const ir::Instruction& branch) {
  if (branch.branching != ir::Branching::BothSides) return FunctionEmitter::join(branch);
  const auto side = [&](std::size_t index) {
    run_all(branch.branches[index].instructions);
    return borrowed(branch.branches[index].result);
  };
  return numbers_.choose(
      code.CreateIsNull(borrowed(branch.operands.front())), [&] { return side(0); },
      [&] { return side(1); });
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
      numbers_.or_give_up({next, code.CreateICmpUGT(next, load_world(offsetof(WordWorld, end)))}),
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
  Value* list = staged(roots, roots.size() + 1);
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
    slot = code.new_global(llvm::Constant::getNullValue(llvm::ArrayType::get(numbers_.type(), 2)),
                           functions[id]->getName() + ".value");
    functions[id]->addFnAttr(llvm::Attribute::NoInline);
  }
  Value* is_known = code.CreateConstGEP1_64(numbers_.type(), slot, 1);
  code.unless(code.CreateIsNotNull(code.CreateLoad(numbers_.type(), is_known)), [&] {
    // What overflowed once would do so at each input, after the same work.
    Value* general = code.CreateLoad(code.word(), code.slot_of(*source.functions[id].origin));
    Value* value = code.expecting(
        code.CreateICmpEQ(general, code.getInt64(runtime::not_computed)),
        [&] { return in_own_region(index_of(id), false, [&] { return call_function(id, {}); }); },
        [&] {
          return code.call_runtime(numbers_.is_wide() ? "ctc_wide_from" : "ctc_word_from",
                                   numbers_.type(), {general, numbers_.here()});
        });
    code.CreateStore(value, slot);
    code.CreateStore(literal(1), is_known);
  });
  return code.CreateLoad(numbers_.type(), slot);
}

llvm::Value* WordEmitter::compute(const ir::Instruction& instruction) {
  using ir::Opcode;
  const Values operands = all_owned(instruction.operands);
  const bool gives_function = function().registers[*instruction.result].is_function();
  switch (instruction.opcode) {
    case Opcode::Arithmetic:
    case Opcode::Wrapping:
    case Opcode::Congruent:
    case Opcode::MultiplyModulo:
    case Opcode::Numeral:
    case Opcode::Defer:
      return numbers_.compute(instruction, operands);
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
    case Opcode::Pack:
    case Opcode::Unpack:
    case Opcode::SumOfProducts:
    case Opcode::IsCheapPower:
    case Opcode::Frame:
    case Opcode::Keep:
    case Opcode::Fetch:
    case Opcode::Retain:
    case Opcode::Release:
    case Opcode::Construct:
    case Opcode::Case:
    case Opcode::Open:
    case Opcode::Size:
    case Opcode::Take:
    case Opcode::Free:
    case Opcode::Extend:
      break;
  }
  throw std::logic_error("the word version has no such instruction");
}

}  // namespace ctc::backend
