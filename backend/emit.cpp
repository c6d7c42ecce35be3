#include "backend/emit.hpp"

#include <array>
#include <span>

#include "backend/words.hpp"

namespace ctc::backend {
namespace {

using ir::FunctionId;
using ir::Opcode;
using llvm::Value;
using FunctionKind = ir::Function::Kind;
using Values = llvm::SmallVector<Value*>;

// Under this convention a tail call is a jump, whatever the numbers of arguments.
constexpr llvm::CallingConv::ID own_convention = llvm::CallingConv::Tail;

class Emitter {
 public:
  Emitter(const ir::Module& source, llvm::Module& target)
      : source_(source), target_(target), code_(target), constants_(source.functions.size()) {}

  void run() {
    for (const ir::Function& function : source_.functions) functions_.add(declare(function));
    for (const FunctionId id : source_.functions.ids()) define(id);
    define_main(define_entry());
  }

 private:
  llvm::FunctionType* on_words(std::size_t count) {
    return llvm::FunctionType::get(code_.word(),
                                   llvm::SmallVector<llvm::Type*>(count, code_.word()), false);
  }

  llvm::Function* new_function(
      llvm::FunctionType* type, const llvm::Twine& name,
      llvm::GlobalValue::LinkageTypes linkage = llvm::Function::InternalLinkage) {
    llvm::Function* function = llvm::Function::Create(type, linkage, name, target_);
    function->setDoesNotThrow();
    function->addFnAttr("probe-stack", "inline-asm");
    return function;
  }

  void start(llvm::Function* function) {
    code_.SetInsertPoint(llvm::BasicBlock::Create(target_.getContext(), "start", function));
  }

  llvm::Function* declare(const ir::Function& function) {
    const std::size_t self = function.kind == FunctionKind::Definition ? 0 : 1;
    // The prefix keeps a user's name apart from the C library's and LLVM's own.
    llvm::Function* declared =
        new_function(on_words(self + function.parameters.size()), "ct." + function.name);
    if (function.kind != FunctionKind::Thunk) declared->setCallingConv(own_convention);
    return declared;
  }

  void define(FunctionId id) {
    const ir::Function& function = source_.functions[id];
    current_ = id;
    registers_ = kernel::Store<ir::Register, Value*>(function.register_count);
    start(functions_[id]);
    llvm::Argument* argument = functions_[id]->arg_begin();
    if (function.kind != FunctionKind::Definition) {
      Value* self = argument++;
      for (std::size_t index = 0; index < function.captures.size(); ++index) {
        registers_[function.captures[index]] = code_.capture_of(self, index);
      }
      if (function.kind != FunctionKind::Thunk)
        code_.call_runtime("ctc_open", code_.getVoidTy(), {self});
    }
    llvm::BasicBlock* before = code_.GetInsertBlock();
    again_ = code_.new_block("again");
    code_.CreateBr(again_);
    code_.SetInsertPoint(again_);
    for (const ir::Register parameter : function.parameters) {
      llvm::PHINode* value = code_.CreatePHI(code_.word(), 2);
      value->addIncoming(argument++, before);
      registers_[parameter] = value;
    }
    return_from(function.body);
  }

  // Operands

  Value* borrowed(const ir::Operand& operand) {
    if (const auto* held = std::get_if<ir::Register>(&operand.value)) return registers_[*held];
    return code_.getInt64(
        runtime::small(static_cast<std::uint64_t>(std::get<ir::Small>(operand.value))));
  }

  Value* owned(const ir::Operand& operand) {
    Value* value = borrowed(operand);
    if (!operand.is_last_use) code_.retain(value);
    return value;
  }

  Values owned(const std::vector<ir::Operand>& operands) {
    Values values;
    for (const ir::Operand& operand : operands) values.push_back(owned(operand));
    return values;
  }

  static std::uint32_t ownership_of(const std::vector<ir::Operand>& operands) {
    std::uint32_t bits = 0;
    if (operands.front().is_last_use) bits |= runtime::owns_first;
    if (operands.size() > 1 && operands[1].is_last_use) bits |= runtime::owns_second;
    return bits;
  }

  // Blocks

  void run_all(std::span<const ir::Instruction> instructions) {
    for (const ir::Instruction& instruction : instructions) {
      if (Value* result = value_of(instruction)) registers_[instruction.result] = result;
    }
  }

  void return_from(const ir::Block& block) {
    const auto* result = std::get_if<ir::Register>(&block.result.value);
    const ir::Instruction* last = block.instructions.empty() ? nullptr : &block.instructions.back();
    const bool is_tail = last != nullptr && result != nullptr && last->result == *result &&
                         (last->opcode == Opcode::Branch || last->opcode == Opcode::Call ||
                          last->opcode == Opcode::Apply);
    run_all(std::span(block.instructions).first(block.instructions.size() - (is_tail ? 1 : 0)));
    if (!is_tail) {
      code_.CreateRet(owned(block.result));
    } else if (last->opcode == Opcode::Branch) {
      for_each_branch(*last, [&](const ir::Block& branch) { return_from(branch); });
    } else {
      tail_call(*last);
    }
  }

  void tail_call(const ir::Instruction& instruction) {
    if (instruction.opcode == Opcode::Call && instruction.function == current_) {
      const Values arguments = owned(instruction.operands);
      for (auto [parameter, argument] : llvm::zip(again_->phis(), arguments)) {
        parameter.addIncoming(argument, code_.GetInsertBlock());
      }
      code_.CreateBr(again_);
      return;
    }
    llvm::CallInst* result = call(instruction);
    if (functions_[current_]->getCallingConv() == own_convention)
      result->setTailCallKind(llvm::CallInst::TCK_MustTail);
    code_.CreateRet(result);
  }

  void for_each_branch(const ir::Instruction& branch,
                       llvm::function_ref<void(const ir::Block&)> fill) {
    const std::array targets{code_.new_block("zero"), code_.new_block("successor")};
    code_.CreateCondBr(code_.CreateIsNull(borrowed(branch.operands.front())), targets[0],
                       targets[1]);
    for (auto [target, block] : llvm::zip(targets, branch.branches)) {
      code_.SetInsertPoint(target);
      fill(block);
    }
  }

  Value* join(const ir::Instruction& branch) {
    llvm::BasicBlock* after = code_.new_block("join");
    llvm::PHINode* result = llvm::PHINode::Create(code_.word(), 2, "", after);
    for_each_branch(branch, [&](const ir::Block& block) {
      run_all(block.instructions);
      Value* value = owned(block.result);
      result->addIncoming(value, code_.GetInsertBlock());
      code_.CreateBr(after);
    });
    code_.SetInsertPoint(after);
    return result;
  }

  // Instructions

  llvm::CallInst* call(Value* callee, const Values& arguments) {
    llvm::CallInst* result = code_.CreateCall(on_words(arguments.size()), callee, arguments);
    result->setCallingConv(own_convention);
    return result;
  }

  llvm::CallInst* call(const ir::Instruction& instruction) {
    const Values arguments = owned(instruction.operands);
    return call(instruction.opcode == Opcode::Call ? functions_[instruction.function]
                                                   : code_.code_of(arguments.front()),
                arguments);
  }

  Value* constant(FunctionId id) {
    Value*& slot = constants_[id];
    if (slot == nullptr) {
      slot = global(code_.getInt64(runtime::not_computed), functions_[id]->getName() + ".value");
      functions_[id]->addFnAttr(llvm::Attribute::NoInline);
    }
    Value* stored = code_.CreateLoad(code_.word(), slot);
    Value* value = code_.unless_slow(
        code_.CreateICmpNE(stored, code_.getInt64(runtime::not_computed)), stored, [&] {
          Value* computed = call(functions_[id], {});
          code_.call_runtime("ctc_remember", code_.getVoidTy(), {slot, computed});
          return computed;
        });
    code_.retain(value);
    return value;
  }

  Value* record(const ir::Instruction& instruction) {
    const FunctionKind kind = source_.functions[instruction.function].kind;
    const runtime::Kind closure =
        kind == FunctionKind::Closure ? runtime::Kind::Closure : runtime::Kind::CheapClosure;
    return code_.record(kind == FunctionKind::Thunk ? runtime::Kind::Thunk : closure,
                        functions_[instruction.function], owned(instruction.operands));
  }

  /// Null for an instruction with no result.
  Value* value_of(const ir::Instruction& instruction) {
    const auto operand = [&](std::size_t index) { return borrowed(instruction.operands[index]); };
    switch (instruction.opcode) {
      case Opcode::Arithmetic:
        return code_.arithmetic(instruction.primitive, operand(0), operand(1),
                                ownership_of(instruction.operands));
      case Opcode::Numeral:
        return code_.call_runtime("ctc_numeral", code_.word(),
                                  {code_.CreateGlobalString(instruction.digits)});
      case Opcode::Constant:
        return constant(instruction.function);
      case Opcode::Call:
      case Opcode::Apply:
        return call(instruction);
      case Opcode::Closure:
      case Opcode::Thunk:
        return record(instruction);
      case Opcode::Force:
        return code_.force(operand(0), ownership_of(instruction.operands));
      case Opcode::IsReady:
        return code_.is_ready(operand(0));
      case Opcode::IsCheapClosure:
        return code_.call_runtime("ctc_is_cheap_closure", code_.word(), {operand(0)});
      case Opcode::IsCheapPower:
        return code_.call_runtime("ctc_is_cheap_power", code_.word(), {operand(0), operand(1)});
      case Opcode::Branch:
        return join(instruction);
      case Opcode::Release:
        code_.release(operand(0));
        break;
    }
    return nullptr;
  }

  // The way in

  llvm::GlobalVariable* global(llvm::Constant* initial, const llvm::Twine& name) {
    auto* variable = llvm::cast<llvm::GlobalVariable>(target_.getOrInsertGlobal(
        (name + "." + llvm::Twine(target_.global_size())).str(), initial->getType()));
    variable->setInitializer(initial);
    variable->setLinkage(llvm::GlobalValue::InternalLinkage);
    return variable;
  }

  llvm::GlobalVariable* define_entry() {
    llvm::Function* caller = new_function(
        llvm::FunctionType::get(code_.word(), {code_.getPtrTy()}, false), "call_entry");
    start(caller);
    Values arguments;
    for (std::size_t index = 0; index < source_.functions[source_.entry].parameters.size();
         ++index) {
      arguments.push_back(code_.CreateLoad(
          code_.word(), code_.CreateConstGEP1_64(code_.word(), caller->getArg(0), index)));
    }
    code_.CreateRet(call(functions_[source_.entry], arguments));

    llvm::GlobalVariable* entry =
        global(llvm::ConstantStruct::getAnon({code_.CreateGlobalString(source_.entry_name),
                                              code_.CreateGlobalString(source_.entry_type),
                                              code_.getInt64(arguments.size()), caller}),
               "");
    entry->setName(entry_symbol);
    entry->setLinkage(llvm::GlobalValue::ExternalLinkage);
    entry->setConstant(true);
    return entry;
  }

  void define_main(llvm::GlobalVariable* entry) {
    llvm::Type* integer = code_.getInt32Ty();
    llvm::Function* main =
        new_function(llvm::FunctionType::get(integer, {integer, code_.getPtrTy()}, false), "main",
                     llvm::Function::ExternalLinkage);
    start(main);
    code_.CreateRet(
        code_.call_runtime("ctc_main", integer, {entry, main->getArg(0), main->getArg(1)}));
  }

  const ir::Module& source_;
  llvm::Module& target_;
  WordBuilder code_;
  kernel::Store<FunctionId, llvm::Function*> functions_;
  kernel::Store<FunctionId, Value*> constants_;

  FunctionId current_{};
  kernel::Store<ir::Register, Value*> registers_;
  llvm::BasicBlock* again_ = nullptr;  ///< Where a tail call of the current function jumps to.
};

}  // namespace

void emit(const ir::Module& source, llvm::Module& target) { Emitter(source, target).run(); }

}  // namespace ctc::backend
