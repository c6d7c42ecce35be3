// Turns a module's functions into LLVM's. Control flow and calls are here; how a value is
// represented, which is where the two versions of a program differ, is for a subclass.
#pragma once

#include <span>

#include "backend/ir/growth.hpp"
#include "backend/ir/ir.hpp"
#include "backend/ir/module_graph.hpp"
#include "backend/llvm/builder.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {

class FunctionEmitter {
 public:
  using Value = llvm::Value;
  using Values = llvm::SmallVector<Value*>;

  /// Every value is one `number`, or an unboxed product of them.
  FunctionEmitter(const ir::Module& module, Builder& builder, ir::Version version,
                  llvm::Type* number);
  FunctionEmitter(const FunctionEmitter&) = delete;
  FunctionEmitter& operator=(const FunctionEmitter&) = delete;
  virtual ~FunctionEmitter() = default;

  void define_functions();

  [[nodiscard]] llvm::Function* function_for(ir::FunctionId id) const { return functions[id]; }

  /// Calls a function from the builder's current place.
  llvm::CallInst* call_function(ir::FunctionId id, llvm::ArrayRef<Value*> arguments);

 protected:
  virtual Value* literal(std::uint64_t number) = 0;

  /// An operand for something that takes it over.
  virtual Value* owned(const ir::Operand& operand) { return borrowed(operand); }

  virtual Value* code_of(Value* closure) = 0;
  virtual Values captures_of(Value* record) = 0;

  /// Runs before the body of a definition, and may return from it.
  virtual void on_entry(llvm::ArrayRef<Value*> /*arguments*/) {}
  virtual void before_tail_call(const ir::Instruction& /*call*/, Values& /*arguments*/) {}

  /// The value of a branch that is not a tail.
  virtual Value* join(const ir::Instruction& branch);

  /// Any instruction but a branch, a tail call, a `Pack` or an `Unpack`. Null if it has no result.
  virtual Value* compute(const ir::Instruction& instruction) = 0;

  void run_all(std::span<const ir::Instruction> instructions);
  void set(ir::Register held, Value* value) { registers_[held] = value; }
  Value* borrowed(const ir::Operand& operand);
  Values all_owned(const std::vector<ir::Operand>& operands);

  /// A `Call` or an `Apply` that returns.
  Value* call(const ir::Instruction& instruction);

  /// Puts `cell` where the result would go, which from now on goes to `hole`.
  void extend_result(Value* cell, Value* hole);

  [[nodiscard]] const ir::Function& function() const { return source.functions[current]; }
  [[nodiscard]] const Growth& growth() const { return growth_[current]; }

  [[nodiscard]] static runtime::Kind kind_of(const ir::Function& code_of_record);

  const ir::Module& source;
  Builder& code;
  ModuleGraph graph;
  Store<ir::FunctionId, llvm::Function*> functions;
  ir::FunctionId current{};

  /// Whether the path so far may have allocated records that are still there.
  bool has_garbage = false;

 private:
  [[nodiscard]] llvm::CallingConv::ID convention_of(std::uint32_t node) const;
  [[nodiscard]] llvm::Type* type_for(ir::Holding holding) const;
  void define(ir::FunctionId id, llvm::Function* target, llvm::Function* own_callee);

  Value* run(const ir::Instruction& instruction);
  Values arguments_of(const ir::Instruction& call);
  void give(Value* result);
  void return_from(const ir::Block& block);
  void tail_call(const ir::Instruction& instruction);
  void for_each_branch(const ir::Instruction& branch,
                       llvm::function_ref<void(const ir::Block&)> fill);
  /// Calls `use`, each time in a block of its own, with each function that a call may reach, or
  /// once with the code of a closure.
  void dispatch(const ir::Instruction& instruction, const Values& arguments,
                llvm::function_ref<void(Value*)> use);
  llvm::CallInst* call_at(const ir::Instruction& instruction, Value* callee,
                          const Values& arguments);

  llvm::Type* number_;
  Store<ir::FunctionId, Growth> growth_;
  Store<ir::Register, Value*> registers_;
  llvm::Function* own_callee_ = nullptr;  ///< Where its other calls of itself go.
  llvm::BasicBlock* again_ = nullptr;     ///< Where a tail call of the current function jumps to.

  // Variables of a function that leaves holes.
  Value* whole_result_ = nullptr;
  Value* hole_ = nullptr;
};

}  // namespace ctc::backend
