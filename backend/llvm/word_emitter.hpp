// A word version of a program: raw numbers, and records in a region. See runtime/words.hpp.
#pragma once

#include <map>
#include <memory>

#include "backend/llvm/function_emitter.hpp"
#include "backend/llvm/raw_arithmetic.hpp"
#include "runtime/words.hpp"

namespace ctc::backend {

class WordEmitter final : public FunctionEmitter {
 public:
  /// With two `words` the module has no records. Its wider one, if any, is defined at once.
  WordEmitter(const ir::Module& module, Builder& builder, unsigned words = 1);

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
  std::unique_ptr<WordEmitter> wider_;
  llvm::GlobalVariable* given_up_ = nullptr;
  llvm::GlobalVariable* world_ = nullptr;
  std::map<std::size_t, llvm::GlobalVariable*> staging_;
  std::map<ir::FunctionId, llvm::GlobalVariable*> constants_;
  std::map<core::DefinitionId, ir::FunctionId> attempts_;
};

}  // namespace ctc::backend
