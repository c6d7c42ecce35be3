#include "backend/llvm/references.hpp"

#include <llvm/IR/Function.h>
#include <llvm/IR/InstIterator.h>

namespace ctc::backend {
namespace {

void visit_operands(llvm::User& user,
                    llvm::function_ref<void(llvm::GlobalObject&, llvm::Use&)> visit) {
  for (llvm::Use& use : user.operands()) {
    if (auto* global = llvm::dyn_cast<llvm::GlobalObject>(use.get())) {
      if (!global->isDeclaration()) visit(*global, use);
    } else if (auto* constant = llvm::dyn_cast<llvm::Constant>(use.get())) {
      visit_operands(*constant, visit);
    }
  }
}

}  // namespace

void for_each_reference(llvm::GlobalObject& owner,
                        llvm::function_ref<void(llvm::GlobalObject&, llvm::Use&)> visit) {
  auto* function = llvm::dyn_cast<llvm::Function>(&owner);
  if (function == nullptr) return visit_operands(owner, visit);
  for (llvm::Instruction& instruction : llvm::instructions(*function))
    visit_operands(instruction, visit);
}

}  // namespace ctc::backend
