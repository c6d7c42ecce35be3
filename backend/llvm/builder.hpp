// LLVM's builder, with the few idioms that all generated code shares.
#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

#include <cstddef>
#include <map>

#include "core/ids.hpp"
#include "core/primitive.hpp"

namespace ctc::backend {

/// The metadata on the jump from a function's attempts to its body.
inline constexpr const char* start_of_body = "ctc.body";

class Builder : public llvm::IRBuilder<> {
 public:
  using Value = llvm::Value;

  /// A library's variables are per thread.
  Builder(llvm::Module& module, bool is_library, bool is_stressed = false)
      : IRBuilder(module.getContext()),
        module_(module),
        is_library_(is_library),
        is_stressed_(is_stressed) {}

  /// See `ctc_stress`.
  [[nodiscard]] bool is_stressed() const { return is_stressed_; }

  /// Whether the current function is to have calls in place of inline paths; see effort.hpp.
  [[nodiscard]] bool is_compact() const { return GetInsertBlock()->getParent()->hasOptNone(); }

  [[nodiscard]] llvm::Type* word() { return getInt64Ty(); }
  [[nodiscard]] llvm::FunctionType* on_words(std::size_t count);

  llvm::Function* new_function(llvm::FunctionType* type, const llvm::Twine& name);
  llvm::GlobalVariable* new_global(llvm::Constant* initial, const llvm::Twine& name);
  llvm::GlobalVariable* new_constant(llvm::Constant* value, const llvm::Twine& name);

  /// A variable that the runtime defines.
  llvm::GlobalVariable* runtime_variable(llvm::StringRef name, llvm::Type* type);

  /// Where the general version remembers a constant. The word version looks there too.
  llvm::GlobalVariable* slot_of(core::DefinitionId constant);

  llvm::BasicBlock* new_block(const llvm::Twine& name);
  void start(llvm::Function* function);

  /// Calls a function of the runtime, which is declared by the types of its use.
  llvm::CallInst* call_runtime(llvm::StringRef name, llvm::Type* result,
                               llvm::ArrayRef<Value*> arguments);

  /// The same for a slow path. It keeps the caller's registers, so the fast paths need not.
  llvm::CallInst* call_rarely(llvm::StringRef name, llvm::Type* result,
                              llvm::ArrayRef<Value*> arguments);

  void branch_expecting(Value* condition, llvm::BasicBlock* usual, llvm::BasicBlock* otherwise);

  /// What `usual` computes if `condition` holds, as it is expected to, and else what `otherwise`
  /// computes. Both give null if there is no value.
  Value* expecting(Value* condition, llvm::function_ref<Value*()> usual,
                   llvm::function_ref<Value*()> otherwise);
  Value* unless_slow(Value* condition, Value* usual, llvm::function_ref<Value*()> otherwise);
  void unless(Value* condition, llvm::function_ref<void()> rare);

  /// As `expecting` and `unless`, where either way is likely.
  Value* either(Value* condition, llvm::function_ref<Value*()> if_true,
                llvm::function_ref<Value*()> if_false);
  void when(Value* condition, llvm::function_ref<void()> act);

  /// Words of different kinds never overlap, between two calls of the runtime.
  enum class Memory : std::uint8_t { Head, Field, FreeList };

  Value* load(Memory kind, Value* address);
  void store(Memory kind, Value* value, Value* address);

  Value* is_even(Value* value) { return CreateIsNull(CreateAnd(value, 1)); }

  /// A field of the record whose address is one less than `record`.
  Value* field(Value* record, std::size_t offset);
  Value* load_field(Value* record, std::size_t offset) {
    return CreateLoad(word(), field(record, offset));
  }

  struct Checked {
    Value* result = nullptr;
    Value* overflow = nullptr;  ///< Null if there can be none.
  };

  Checked checked(llvm::Intrinsic::ID operation, Value* left, Value* right);

  /// Addition, subtraction, minimum or maximum: what is the same on raw words and on doubled ones.
  Checked additive(core::Primitive primitive, Value* left, Value* right);

  [[nodiscard]] static llvm::CmpInst::Predicate predicate_of(core::Primitive comparison);

 private:
  Value* joined(llvm::function_ref<void(llvm::BasicBlock*, llvm::BasicBlock*)> branch,
                llvm::function_ref<Value*()> first_way, llvm::function_ref<Value*()> second_way);
  llvm::MDNode* tag_of(Memory kind);

  llvm::Module& module_;
  bool is_library_;
  bool is_stressed_;
  std::map<core::DefinitionId, llvm::GlobalVariable*> slots_;
  std::map<Memory, llvm::MDNode*> tags_;
};

}  // namespace ctc::backend
