#include "backend/words.hpp"

#include <llvm/IR/MDBuilder.h>

#include <cstddef>
#include <stdexcept>

namespace ctc::backend {
namespace {

using kernel::Primitive;
using llvm::CmpInst;
using llvm::Value;

CmpInst::Predicate predicate_of(Primitive comparison) {
  switch (comparison) {
    case Primitive::Equal:
      return CmpInst::ICMP_EQ;
    case Primitive::NotEqual:
      return CmpInst::ICMP_NE;
    case Primitive::Less:
      return CmpInst::ICMP_ULT;
    case Primitive::LessEqual:
      return CmpInst::ICMP_ULE;
    case Primitive::Greater:
      return CmpInst::ICMP_UGT;
    default:
      return CmpInst::ICMP_UGE;
  }
}

const char* slow_path_of(Primitive primitive) {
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
      throw std::logic_error("a primitive was not reduced to binary arithmetic");
  }
}

std::size_t offset_of_capture(std::size_t index) {
  return sizeof(runtime::Record) + (index * sizeof(runtime::Value));
}

}  // namespace

llvm::BasicBlock* WordBuilder::new_block(const llvm::Twine& name) {
  return llvm::BasicBlock::Create(getContext(), name, GetInsertBlock()->getParent());
}

llvm::CallInst* WordBuilder::call_runtime(llvm::StringRef name, llvm::Type* result,
                                          llvm::ArrayRef<Value*> arguments) {
  llvm::SmallVector<llvm::Type*> types;
  for (const Value* argument : arguments) types.push_back(argument->getType());
  llvm::CallInst* call = CreateCall(
      module_.getOrInsertFunction(name, llvm::FunctionType::get(result, types, false)), arguments);
  call->setDoesNotThrow();
  return call;
}

Value* WordBuilder::unless_slow(Value* condition, Value* usual,
                                llvm::function_ref<Value*()> otherwise) {
  if (condition == getTrue()) return usual;
  llvm::BasicBlock* start = GetInsertBlock();
  llvm::BasicBlock* slow = new_block("slow");
  llvm::BasicBlock* done = new_block("done");
  CreateCondBr(condition, done, slow, llvm::MDBuilder(getContext()).createLikelyBranchWeights());
  SetInsertPoint(slow);
  Value* other = otherwise();
  slow = GetInsertBlock();
  CreateBr(done);
  SetInsertPoint(done);
  if (usual == nullptr) return nullptr;
  llvm::PHINode* result = CreatePHI(usual->getType(), 2);
  result->addIncoming(usual, start);
  result->addIncoming(other, slow);
  return result;
}

Value* WordBuilder::is_small(Value* value) { return CreateIsNull(CreateAnd(value, 1)); }

Value* WordBuilder::truth(Value* condition) { return CreateShl(CreateZExt(condition, word()), 1); }

Value* WordBuilder::field(Value* object, std::size_t offset) {
  return CreateGEP(getInt8Ty(), CreateIntToPtr(object, getPtrTy()), getInt64(offset - 1));
}

WordBuilder::FastPath WordBuilder::on_small(Primitive primitive, Value* left, Value* right) {
  const auto checked = [&](llvm::Intrinsic::ID operation, Value* first, Value* second) {
    Value* pair = CreateBinaryIntrinsic(operation, first, second);
    return FastPath{CreateExtractValue(pair, 0), CreateExtractValue(pair, 1)};
  };
  switch (primitive) {
    case Primitive::Add:
      return checked(llvm::Intrinsic::uadd_with_overflow, left, right);
    case Primitive::Subtract:
      return {CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, left, right)};
    case Primitive::Multiply:
      if (llvm::isa<llvm::Constant>(left)) std::swap(left, right);
      return checked(llvm::Intrinsic::umul_with_overflow, left, CreateLShr(right, 1));
    case Primitive::Divide:
    case Primitive::Remainder: {
      // Division by zero takes the slow path; the divisor here only has to be harmless.
      Value* by_zero = CreateIsNull(right);
      Value* divisor = CreateSelect(by_zero, getInt64(runtime::small(1)), right);
      return {primitive == Primitive::Divide ? CreateShl(CreateUDiv(left, divisor), 1)
                                             : CreateURem(left, divisor),
              by_zero};
    }
    case Primitive::Minimum:
      return {CreateBinaryIntrinsic(llvm::Intrinsic::umin, left, right)};
    default:
      return {CreateBinaryIntrinsic(llvm::Intrinsic::umax, left, right)};
  }
}

Value* WordBuilder::arithmetic(Primitive primitive, Value* left, Value* right,
                               std::uint32_t owned) {
  const auto slow = [&](const char* name) -> Value* {
    return call_runtime(name, word(), {left, right, getInt32(owned)});
  };
  if (primitive == Primitive::Power) return slow(slow_path_of(primitive));
  Value* both_small = is_small(CreateOr(left, right));
  if (is_comparison(primitive)) {
    const CmpInst::Predicate predicate = predicate_of(primitive);
    return truth(unless_slow(both_small, CreateICmp(predicate, left, right), [&] {
      return CreateICmp(llvm::ICmpInst::getSignedPredicate(predicate), slow("ctc_compare"),
                        getInt64(0));
    }));
  }
  // Separate branches on the tags and on the carry let LLVM carry what it knows to the next test.
  llvm::BasicBlock* fast = new_block("small");
  llvm::BasicBlock* general = new_block("slow");
  llvm::BasicBlock* done = new_block("done");
  llvm::MDNode* likely = llvm::MDBuilder(getContext()).createLikelyBranchWeights();
  CreateCondBr(both_small, fast, general, likely);

  SetInsertPoint(fast);
  const auto [usual, overflow] = on_small(primitive, left, right);
  CreateAssumption(is_small(usual));
  CreateCondBr(overflow != nullptr ? CreateNot(overflow) : getTrue(), done, general, likely);

  SetInsertPoint(general);
  Value* other = slow(slow_path_of(primitive));
  CreateBr(done);

  SetInsertPoint(done);
  llvm::PHINode* result = CreatePHI(word(), 2);
  result->addIncoming(usual, fast);
  result->addIncoming(other, general);
  return result;
}

Value* WordBuilder::force(Value* lazy, std::uint32_t owned) {
  return unless_slow(is_small(lazy), lazy,
                     [&] { return call_runtime("ctc_force", word(), {lazy, getInt32(owned)}); });
}

Value* WordBuilder::is_ready(Value* lazy) {
  return truth(unless_slow(is_small(lazy), getTrue(), [&] {
    return CreateIsNotNull(call_runtime("ctc_is_ready", word(), {lazy}));
  }));
}

void WordBuilder::if_object(Value* value, llvm::function_ref<void()> action) {
  unless_slow(is_small(value), nullptr, [&]() -> Value* {
    action();
    return nullptr;
  });
}

void WordBuilder::retain(Value* value) {
  if_object(value, [&] {
    Value* count = field(value, offsetof(runtime::Object, references));
    CreateStore(CreateAdd(CreateLoad(word(), count), getInt64(1)), count);
  });
}

void WordBuilder::release(Value* value) {
  if_object(value, [&] { call_runtime("ctc_release", getVoidTy(), {value}); });
}

Value* WordBuilder::record(runtime::Kind kind, llvm::Function* code,
                           llvm::ArrayRef<Value*> captures) {
  Value* result = call_runtime(
      "ctc_record", word(),
      {getInt32(static_cast<std::uint32_t>(kind)),
       getInt32(static_cast<std::uint32_t>(captures.size())), CreatePtrToInt(code, word())});
  for (std::size_t index = 0; index < captures.size(); ++index) {
    CreateStore(captures[index], field(result, offset_of_capture(index)));
  }
  return result;
}

Value* WordBuilder::code_of(Value* record) {
  return CreateLoad(getPtrTy(), field(record, offsetof(runtime::Record, code)));
}

Value* WordBuilder::capture_of(Value* record, std::size_t index) {
  return CreateLoad(word(), field(record, offset_of_capture(index)));
}

}  // namespace ctc::backend
