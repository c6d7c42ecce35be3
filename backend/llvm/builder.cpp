#include "backend/llvm/builder.hpp"

#include <array>
#include <stdexcept>

#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

llvm::FunctionType* type_of_call(llvm::Type* result, llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::SmallVector<llvm::Type*> types;
  for (const llvm::Value* argument : arguments) types.push_back(argument->getType());
  return llvm::FunctionType::get(result, types, false);
}

}  // namespace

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
  llvm::CallInst* call =
      CreateCall(module_.getOrInsertFunction(name, type_of_call(result, arguments)), arguments);
  call->setDoesNotThrow();
  return call;
}

llvm::CallInst* Builder::call_rarely(llvm::StringRef name, llvm::Type* result,
                                     llvm::ArrayRef<Value*> arguments) {
  if (is_compact()) return call_runtime(name, result, arguments);
  const std::string stub_name = "rare." + name.str();
  llvm::Function* stub = module_.getFunction(stub_name);
  if (stub == nullptr) {
    const InsertPointGuard guard(*this);
    stub = new_function(type_of_call(result, arguments), stub_name);
    stub->setCallingConv(llvm::CallingConv::PreserveMost);
    stub->addFnAttr(llvm::Attribute::NoInline);
    start(stub);
    const llvm::SmallVector<Value*> passed(llvm::make_pointer_range(stub->args()));
    Value* value = call_runtime(name, result, passed);
    result->isVoidTy() ? CreateRetVoid() : CreateRet(value);
  }
  llvm::CallInst* call = CreateCall(stub, arguments);
  call->setCallingConv(stub->getCallingConv());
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
  return joined([&](auto* fast, auto* slow) { branch_expecting(condition, fast, slow); }, usual,
                otherwise);
}

llvm::Value* Builder::either(Value* condition, llvm::function_ref<Value*()> if_true,
                             llvm::function_ref<Value*()> if_false) {
  if (llvm::isa<llvm::ConstantInt>(condition))
    return condition == getTrue() ? if_true() : if_false();
  return joined([&](auto* yes, auto* no) { CreateCondBr(condition, yes, no); }, if_true, if_false);
}

void Builder::when(Value* condition, llvm::function_ref<void()> act) {
  const auto acting = [&]() -> Value* {
    act();
    return nullptr;
  };
  either(condition, acting, []() -> Value* { return nullptr; });
}

llvm::Value* Builder::joined(llvm::function_ref<void(llvm::BasicBlock*, llvm::BasicBlock*)> branch,
                             llvm::function_ref<Value*()> first_way,
                             llvm::function_ref<Value*()> second_way) {
  llvm::BasicBlock* fast = new_block("usual");
  llvm::BasicBlock* slow = new_block("otherwise");
  llvm::BasicBlock* done = new_block("done");
  branch(fast, slow);
  const auto fill = [&](llvm::BasicBlock*& block, llvm::function_ref<Value*()> contents) {
    SetInsertPoint(block);
    Value* value = contents();
    block = GetInsertBlock();
    CreateBr(done);
    return value;
  };
  Value* first = fill(fast, first_way);
  Value* second = fill(slow, second_way);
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

llvm::MDNode* Builder::tag_of(Memory kind) {
  llvm::MDNode*& tag = tags_[kind];
  if (tag == nullptr) {
    llvm::MDBuilder metadata(getContext());
    constexpr std::array names{"head", "field", "free list"};
    llvm::MDNode* type = metadata.createTBAAScalarTypeNode(names.at(static_cast<std::size_t>(kind)),
                                                           metadata.createTBAARoot("objects"));
    tag = metadata.createTBAAStructTagNode(type, type, 0);
  }
  return tag;
}

llvm::Value* Builder::load(Memory kind, Value* address) {
  llvm::LoadInst* value = CreateLoad(word(), address);
  value->setMetadata(llvm::LLVMContext::MD_tbaa, tag_of(kind));
  return value;
}

void Builder::store(Memory kind, Value* value, Value* address) {
  CreateStore(value, address)->setMetadata(llvm::LLVMContext::MD_tbaa, tag_of(kind));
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
