// The general version of a program: tagged numbers and counted objects. See runtime/abi.hpp.
#pragma once

#include <map>

#include "backend/llvm/counted_objects.hpp"
#include "backend/llvm/function_emitter.hpp"
#include "backend/llvm/layout_emitter.hpp"
#include "backend/llvm/word_emitter.hpp"

namespace ctc::backend {

class GeneralEmitter final : public FunctionEmitter {
 public:
  GeneralEmitter(const ir::Module& module, Builder& builder, WordVersions& words,
                 LayoutEmitter& layouts)
      : FunctionEmitter(module, builder, ir::Version::General, builder.word()),
        words_(words),
        layouts_(layouts) {}

 private:
  /// What a spare cell holds already.
  struct Spare {
    std::uint32_t constructor = 0;
    llvm::SmallVector<Counted> fields{};
  };

  Value* literal(std::uint64_t number) override { return code.getInt64(runtime::small(number)); }
  Value* owned(const ir::Operand& operand) override;
  Value* code_of(Value* closure) override;
  Values captures_of(Value* record) override;
  void on_entry(llvm::ArrayRef<Value*> arguments) override;
  Value* compute(const ir::Instruction& instruction) override;

  Counted counted(const ir::Operand& operand);
  Value* constant(ir::FunctionId id);
  Value* construct(const ir::Instruction& instruction);
  void open(const ir::Instruction& instruction);
  Value* take(const ir::Instruction& instruction);

  WordVersions& words_;
  LayoutEmitter& layouts_;
  std::map<ir::FunctionId, llvm::GlobalVariable*> constants_;
  std::map<ir::Register, Spare> spares_;
};

}  // namespace ctc::backend
