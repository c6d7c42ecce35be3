// How the choices of effort.hpp are marked on LLVM's functions. A cold one is `optnone`.
#pragma once

#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>

namespace ctc::backend {

/// The attribute for `Effort::is_seldom_entered`.
inline constexpr const char* seldom_entered = "ctc-seldom-entered";

inline void make_cold(llvm::Function& function) {
  function.removeFnAttr(llvm::Attribute::AlwaysInline);
  function.addFnAttr(llvm::Attribute::NoInline);
  function.addFnAttr(llvm::Attribute::OptimizeNone);
}

/// The adapters that a function hands to the runtime to be attempted. They only pass arguments on.
inline void make_adapters_cold(llvm::Function& function) {
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    if (call == nullptr) continue;
    for (llvm::Value* argument : call->args()) {
      auto* adapter = llvm::dyn_cast<llvm::Function>(argument);
      if (adapter != nullptr && adapter->size() == 1) make_cold(*adapter);
    }
  }
}

}  // namespace ctc::backend
