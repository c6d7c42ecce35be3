#include "backend/llvm/cold_code.hpp"

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>

#include "backend/llvm/references.hpp"

namespace ctc::backend {
namespace {

bool is_on_two_words(const llvm::GlobalObject& global) {
  return llvm::isa<llvm::Function>(global) && global.getName().starts_with("wide.");
}

}  // namespace

void make_cold(llvm::Function& function) {
  function.removeFnAttr(llvm::Attribute::AlwaysInline);
  function.addFnAttr(llvm::Attribute::NoInline);
  function.addFnAttr(llvm::Attribute::OptimizeNone);
}

void make_adapters_cold(llvm::Function& function) {
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    if (call == nullptr) continue;
    for (llvm::Value* argument : call->args()) {
      auto* adapter = llvm::dyn_cast<llvm::Function>(argument);
      if (adapter != nullptr && adapter->size() == 1) make_cold(*adapter);
    }
  }
}

void make_spare_wide_code_cold(llvm::Module& module) {
  llvm::SetVector<llvm::GlobalObject*> warm;
  for (llvm::Function& function : module) {
    if (!function.hasOptNone() && !is_on_two_words(function)) warm.insert(&function);
  }
  for (std::size_t next = 0; next < warm.size(); ++next) {
    for_each_reference(*warm[next], [&](llvm::GlobalObject& global, llvm::Use&) {
      if (is_on_two_words(global)) warm.insert(&global);
    });
  }
  for (llvm::Function& function : module) {
    if (is_on_two_words(function) && !warm.contains(&function)) make_cold(function);
  }
}

}  // namespace ctc::backend
