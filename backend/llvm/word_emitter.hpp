// A word version of a program: raw numbers, and records in a region. See runtime/words.hpp.
#pragma once

#include <deque>
#include <map>

#include "backend/llvm/function_emitter.hpp"
#include "backend/llvm/raw_arithmetic.hpp"
#include "runtime/words.hpp"

namespace ctc::backend {

class WordEmitter final : public FunctionEmitter {
 public:
  /// With two `words` the module has no records.
  WordEmitter(const ir::Module& module, Builder& builder, unsigned words);

  /// From the start of a definition's general version, returns the result of its word version, if
  /// it has one that is worth attempting and that succeeds.
  void attempt(core::DefinitionId definition, llvm::ArrayRef<Value*> arguments);

  [[nodiscard]] bool attempts(core::DefinitionId definition) const {
    return attempts_.contains(definition);
  }

  void forgive_overflows();

 private:
  Value* literal(std::uint64_t number) override { return numbers_.literal(number); }
  Value* code_of(Value* closure) override;
  Values captures_of(Value* record) override;
  void before_tail_call(const ir::Instruction& call, Values& arguments) override;
  Value* join(const ir::Instruction& branch) override;
  Value* compute(const ir::Instruction& instruction) override;

  llvm::Function* adapter_for(ir::FunctionId id);
  Value* staged(llvm::ArrayRef<Value*> values, std::size_t room);

  Value* world_field(std::size_t offset);
  Value* load_world(std::size_t offset) {
    return code.CreateLoad(code.word(), world_field(offset));
  }

  Value* in_own_region(std::uint32_t callee, bool gives_function,
                       llvm::function_ref<Value*()> make_call);
  Value* constant(ir::FunctionId id);
  Value* record(const ir::Instruction& instruction);
  Value* has_kind(Value* record, runtime::Kind kind);
  Value* force(Value* lazy, bool is_function);

  RawArithmetic numbers_;
  llvm::GlobalVariable* given_up_ = nullptr;
  llvm::GlobalVariable* world_ = nullptr;
  std::map<std::size_t, llvm::GlobalVariable*> staging_;
  std::map<ir::FunctionId, llvm::GlobalVariable*> constants_;
  std::map<core::DefinitionId, ir::FunctionId> attempts_;
};

/// In the order in which they are attempted. A deque, since an emitter cannot move.
using WordVersions = std::deque<WordEmitter>;

}  // namespace ctc::backend
