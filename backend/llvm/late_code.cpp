#include "backend/llvm/late_code.hpp"

#include <llvm/ADT/SetVector.h>
#include <llvm/Transforms/Utils/Cloning.h>

#include <vector>

#include "backend/llvm/builder.hpp"
#include "backend/llvm/cold_code.hpp"
#include "backend/llvm/references.hpp"

namespace ctc::backend {
namespace {

bool starts_body(const llvm::BasicBlock& block) {
  return block.getTerminator()->hasMetadata(start_of_body) && block.getSingleSuccessor() != nullptr;
}

/// Copies the blocks that lead to the body, and has them go on to `onward` in its place.
void copy_attempt(const llvm::Function& whole, llvm::BasicBlock* onward) {
  llvm::Function& stand_in = *onward->getParent();
  llvm::ValueToValueMapTy copies;
  for (auto [argument, copy] : llvm::zip(whole.args(), stand_in.args())) copies[&argument] = &copy;
  llvm::SmallSetVector<const llvm::BasicBlock*, 8> blocks;
  blocks.insert(&whole.getEntryBlock());
  llvm::SmallVector<llvm::BasicBlock*> copied;
  while (copied.size() < blocks.size()) {
    const llvm::BasicBlock* block = blocks[copied.size()];
    copies[block] = copied.emplace_back(llvm::CloneBasicBlock(block, copies, "", &stand_in));
    copied.back()->moveBefore(onward);
    if (starts_body(*block)) {
      copies[block->getSingleSuccessor()] = onward;
    } else {
      blocks.insert(llvm::succ_begin(block), llvm::succ_end(block));
    }
  }
  llvm::remapInstructionsInBlocks(copied, copies);
}

llvm::Function* stand_in_for(llvm::Function& whole, std::size_t index) {
  Builder code(*whole.getParent(), false);
  llvm::Function* stand_in = code.new_function(whole.getFunctionType(), whole.getName() + ".first");
  stand_in->copyAttributesFrom(&whole);
  code.start(stand_in);
  copy_attempt(whole, code.GetInsertBlock());
  llvm::Value* address = code.call_runtime(
      late_lookup_symbol, code.getPtrTy(),
      {code.runtime_variable(late_context_symbol, code.getInt8Ty()), code.getInt64(index)});
  const llvm::SmallVector<llvm::Value*> arguments(llvm::make_pointer_range(stand_in->args()));
  llvm::CallInst* result = code.CreateCall(whole.getFunctionType(), address, arguments);
  result->setCallingConv(whole.getCallingConv());
  result->setTailCallKind(llvm::CallInst::TCK_MustTail);
  code.CreateRet(result);
  if (whole.hasFnAttribute(seldom_entered)) {
    make_cold(*stand_in);
    make_adapters_cold(*stand_in);
  }
  return stand_in;
}

bool can_be_late(const llvm::GlobalObject& global) {
  const auto* function = llvm::dyn_cast<llvm::Function>(&global);
  return function != nullptr && llvm::any_of(*function, starts_body) &&
         !function->hasAddressTaken();
}

}  // namespace

llvm::GlobalVariable* add_stand_ins(llvm::Module& module) {
  std::vector<llvm::GlobalObject*> pending;
  for (llvm::GlobalObject& global : module.global_objects()) {
    if (!global.isDeclaration() && !global.hasLocalLinkage()) pending.push_back(&global);
  }
  llvm::DenseMap<llvm::GlobalObject*, llvm::GlobalObject*> early_form;
  std::vector<llvm::Constant*> late;
  while (!pending.empty()) {
    llvm::GlobalObject* owner = pending.back();
    pending.pop_back();
    for_each_reference(*owner, [&](llvm::GlobalObject& global, llvm::Use& use) {
      const auto [known, is_new] = early_form.try_emplace(&global, &global);
      if (is_new && can_be_late(global)) {
        known->second = stand_in_for(llvm::cast<llvm::Function>(global), late.size());
        late.push_back(&global);
      }
      if (is_new) pending.push_back(known->second);
      if (known->second != &global) use.set(known->second);
    });
  }
  if (late.empty()) return nullptr;
  Builder code(module, false);
  llvm::GlobalVariable* table = code.new_constant(
      llvm::ConstantArray::get(llvm::ArrayType::get(code.getPtrTy(), late.size()), late),
      late_table_symbol);
  table->setLinkage(llvm::GlobalValue::ExternalLinkage);
  return table;
}

}  // namespace ctc::backend
