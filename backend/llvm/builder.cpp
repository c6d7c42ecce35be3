#include "backend/llvm/builder.hpp"

#include <stdexcept>

#include "runtime/abi.hpp"

namespace ctc::backend {

llvm::FunctionType* Builder::on_words(std::size_t count) {
  return llvm::FunctionType::get(word(), llvm::SmallVector<llvm::Type*>(count, word()), false);
}

llvm::Function* Builder::new_function(llvm::FunctionType* type, const llvm::Twine& name) {
  llvm::Function* function =
      llvm::Function::Create(type, llvm::Function::InternalLinkage, name, module_);
  function->setDoesNotThrow();
  function->addFnAttr("probe-stack", "inline-asm");
  return function;
}

llvm::GlobalVariable* Builder::new_global(llvm::Constant* initial, const llvm::Twine& name) {
  auto* variable = new llvm::GlobalVariable(initial->getType(), false,
                                            llvm::GlobalValue::InternalLinkage, initial, name);
  variable->setThreadLocal(is_library_);
  module_.insertGlobalVariable(variable);
  return variable;
}

llvm::GlobalVariable* Builder::new_constant(llvm::Constant* value, const llvm::Twine& name) {
  llvm::GlobalVariable* constant = new_global(value, name);
  constant->setThreadLocal(false);
  constant->setConstant(true);
  return constant;
}

llvm::GlobalVariable* Builder::runtime_variable(llvm::StringRef name, llvm::Type* type) {
  if (llvm::GlobalVariable* known = module_.getNamedGlobal(name)) return known;
  llvm::GlobalVariable* variable = new_global(llvm::Constant::getNullValue(type), name);
  variable->setInitializer(nullptr);
  variable->setLinkage(llvm::GlobalValue::ExternalLinkage);
  // Code that is loaded into ctc itself may be any distance from the runtime.
  variable->setDSOLocal(false);
  if (is_library_) variable->setVisibility(llvm::GlobalValue::HiddenVisibility);
  return variable;
}

llvm::GlobalVariable* Builder::slot_of(core::DefinitionId constant) {
  llvm::GlobalVariable*& slot = slots_[constant];
  if (slot == nullptr) slot = new_global(getInt64(runtime::not_computed), "constant");
  return slot;
}

llvm::BasicBlock* Builder::new_block(const llvm::Twine& name) {
  return llvm::BasicBlock::Create(getContext(), name, GetInsertBlock()->getParent());
}

void Builder::start(llvm::Function* function) {
  SetInsertPoint(llvm::BasicBlock::Create(getContext(), "start", function));
}

llvm::CallInst* Builder::call_runtime(llvm::StringRef name, llvm::Type* result,
                                      llvm::ArrayRef<Value*> arguments) {
  llvm::SmallVector<llvm::Type*> types;
  for (const Value* argument : arguments) types.push_back(argument->getType());
  llvm::CallInst* call = CreateCall(
      module_.getOrInsertFunction(name, llvm::FunctionType::get(result, types, false)), arguments);
  call->setDoesNotThrow();
  return call;
}

void Builder::branch_expecting(Value* condition, llvm::BasicBlock* usual,
                               llvm::BasicBlock* otherwise) {
  CreateCondBr(condition, usual, otherwise,
               llvm::MDBuilder(getContext()).createLikelyBranchWeights());
}

llvm::Value* Builder::expecting(Value* condition, llvm::function_ref<Value*()> usual,
                                llvm::function_ref<Value*()> otherwise) {
  if (condition == getTrue()) return usual();
  llvm::BasicBlock* fast = new_block("usual");
  llvm::BasicBlock* slow = new_block("rare");
  llvm::BasicBlock* done = new_block("done");
  branch_expecting(condition, fast, slow);
  const auto fill = [&](llvm::BasicBlock*& block, llvm::function_ref<Value*()> contents) {
    SetInsertPoint(block);
    Value* value = contents();
    block = GetInsertBlock();
    CreateBr(done);
    return value;
  };
  Value* first = fill(fast, usual);
  Value* second = fill(slow, otherwise);
  SetInsertPoint(done);
  if (first == nullptr) return nullptr;
  llvm::PHINode* result = CreatePHI(first->getType(), 2);
  result->addIncoming(first, fast);
  result->addIncoming(second, slow);
  return result;
}

llvm::Value* Builder::unless_slow(Value* condition, Value* usual,
                                  llvm::function_ref<Value*()> otherwise) {
  return expecting(condition, [&] { return usual; }, otherwise);
}

void Builder::unless(Value* condition, llvm::function_ref<void()> rare) {
  unless_slow(condition, nullptr, [&]() -> Value* {
    rare();
    return nullptr;
  });
}

llvm::Value* Builder::field(Value* record, std::size_t offset) {
  return CreateGEP(getInt8Ty(), CreateIntToPtr(record, getPtrTy()), getInt64(offset - 1));
}

Builder::Checked Builder::checked(llvm::Intrinsic::ID operation, Value* left, Value* right) {
  Value* pair = CreateBinaryIntrinsic(operation, left, right);
  return {CreateExtractValue(pair, 0), CreateExtractValue(pair, 1)};
}

Builder::Checked Builder::additive(core::Primitive primitive, Value* left, Value* right) {
  switch (primitive) {
    case core::Primitive::Add:
      return checked(llvm::Intrinsic::uadd_with_overflow, left, right);
    case core::Primitive::Subtract:
      return {CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, left, right)};
    case core::Primitive::Minimum:
      return {CreateBinaryIntrinsic(llvm::Intrinsic::umin, left, right)};
    case core::Primitive::Maximum:
      return {CreateBinaryIntrinsic(llvm::Intrinsic::umax, left, right)};
    default:
      throw std::logic_error("a primitive was not reduced to binary arithmetic");
  }
}

llvm::CmpInst::Predicate Builder::predicate_of(core::Primitive comparison) {
  switch (comparison) {
    case core::Primitive::Equal:
      return llvm::CmpInst::ICMP_EQ;
    case core::Primitive::NotEqual:
      return llvm::CmpInst::ICMP_NE;
    case core::Primitive::Less:
      return llvm::CmpInst::ICMP_ULT;
    case core::Primitive::LessEqual:
      return llvm::CmpInst::ICMP_ULE;
    case core::Primitive::Greater:
      return llvm::CmpInst::ICMP_UGT;
    default:
      return llvm::CmpInst::ICMP_UGE;
  }
}

}  // namespace ctc::backend
