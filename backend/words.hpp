// LLVM code for the operations on words that runtime/abi.hpp describes: each is a short inline path
// for small numbers, and a call to the runtime for the rest.
#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

#include <cstdint>

#include "kernel/primitive.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {

class WordBuilder : public llvm::IRBuilder<> {
 public:
  explicit WordBuilder(llvm::Module& module) : IRBuilder(module.getContext()), module_(module) {}

  [[nodiscard]] llvm::Type* word() { return getInt64Ty(); }
  llvm::BasicBlock* new_block(const llvm::Twine& name);

  /// Calls a function of the runtime, which is declared by the types of its use.
  llvm::CallInst* call_runtime(llvm::StringRef name, llvm::Type* result,
                               llvm::ArrayRef<llvm::Value*> arguments);

  /// `usual` if `condition` holds, as it is expected to; else what `otherwise` computes.
  llvm::Value* unless_slow(llvm::Value* condition, llvm::Value* usual,
                           llvm::function_ref<llvm::Value*()> otherwise);

  /// `owned` is a set of `runtime::Ownership` bits.
  llvm::Value* arithmetic(kernel::Primitive primitive, llvm::Value* left, llvm::Value* right,
                          std::uint32_t owned);
  llvm::Value* force(llvm::Value* lazy, std::uint32_t owned);
  llvm::Value* is_ready(llvm::Value* lazy);

  void retain(llvm::Value* value);
  void release(llvm::Value* value);

  llvm::Value* record(runtime::Kind kind, llvm::Function* code,
                      llvm::ArrayRef<llvm::Value*> captures);
  llvm::Value* code_of(llvm::Value* record);
  llvm::Value* capture_of(llvm::Value* record, std::size_t index);

 private:
  struct FastPath {
    llvm::Value* result;
    llvm::Value* overflow = nullptr;
  };

  llvm::Value* is_small(llvm::Value* value);
  llvm::Value* field(llvm::Value* object, std::size_t offset);
  llvm::Value* truth(llvm::Value* condition);
  FastPath on_small(kernel::Primitive primitive, llvm::Value* left, llvm::Value* right);
  void if_object(llvm::Value* value, llvm::function_ref<void()> action);

  llvm::Module& module_;
};

}  // namespace ctc::backend
