#include "backend/llvm/function_emitter.hpp"

#include <utility>

#include "backend/llvm/counted_objects.hpp"

namespace ctc::backend {
namespace {

// A call of a family this small tests for each member, which LLVM can then inline.
constexpr std::size_t most_closures_tested = 4;

/// The number that a choice's operand is in one of its branches, if that tells.
std::optional<std::uint64_t> known_in(const ir::Instruction& choice, std::uint32_t branch) {
  if (choice.opcode == ir::Opcode::Branch) return branch == 0 ? std::optional(0U) : std::nullopt;
  const auto constructor =
      static_cast<std::size_t>(std::ranges::find(choice.targets, branch) - choice.targets.begin());
  if (!choice.type.constructors()[constructor].fields.empty() ||
      std::ranges::count(choice.targets, branch) > 1)
    return std::nullopt;
  return constructor;
}

}  // namespace

FunctionEmitter::FunctionEmitter(const ir::Module& module, Builder& builder, ir::Version version,
                                 llvm::Type* number)
    : source(module),
      code(builder),
      graph(module),
      number_(number),
      growth_(plan_growth(module, graph, version)) {
  llvm::StringRef prefix = version == ir::Version::Words ? "word." : "ct.";
  if (number != code.word()) prefix = "wide.";
  for (const ir::FunctionId id : source.functions.ids()) {
    const ir::Function& declared = source.functions[id];
    const std::size_t self = declared.kind == ir::Function::Kind::Definition ? 0 : 1;
    llvm::FunctionType* type = llvm::FunctionType::get(
        type_for(declared.holding_of(declared.body.result)),
        llvm::SmallVector<llvm::Type*>(self + declared.parameters.size(), number), false);
    // The prefix also keeps a user's name apart from the C library's and LLVM's own.
    functions.add(code.new_function(type, prefix + declared.name));
    functions[id]->setCallingConv(convention_of(index_of(id)));
    if (!growth_[id].may_be_inlined) functions[id]->addFnAttr(llvm::Attribute::NoInline);
  }
}

llvm::CallingConv::ID FunctionEmitter::convention_of(std::uint32_t node) const {
  return graph.needs_jumps(node) ? llvm::CallingConv::Tail : llvm::CallingConv::C;
}

llvm::Type* FunctionEmitter::type_for(ir::Holding holding) const {
  if (!holding.is_unboxed) return number_;
  const std::size_t count = holding.type.constructors().front().fields.size();
  return llvm::StructType::get(code.getContext(), llvm::SmallVector<llvm::Type*>(count, number_));
}

runtime::Kind FunctionEmitter::kind_of(const ir::Function& code_of_record) {
  if (code_of_record.kind == ir::Function::Kind::Thunk) return runtime::Kind::Thunk;
  return code_of_record.kind == ir::Function::Kind::Closure ? runtime::Kind::Closure
                                                            : runtime::Kind::CheapClosure;
}

void FunctionEmitter::define_functions() {
  for (const ir::FunctionId id : source.functions.ids()) {
    llvm::Function* original = functions[id];
    llvm::Function* copy = original;

    const unsigned levels = graph.needs_jumps(index_of(id)) ? 0 : growth_[id].unrolling;
    for (unsigned level = 0; level < levels; ++level) {
      llvm::Function* outer =
          code.new_function(original->getFunctionType(), original->getName() + ".copy");
      outer->addFnAttr(llvm::Attribute::AlwaysInline);
      define(id, outer, std::exchange(copy, outer));
    }
    define(id, original, copy);
  }
}

void FunctionEmitter::define(ir::FunctionId id, llvm::Function* target,
                             llvm::Function* own_callee) {
  own_callee_ = own_callee;
  current = id;
  has_garbage = false;
  registers_ = Store<ir::Register, Value*>(function().registers.size());
  code.start(target);
  Values inputs;
  for (llvm::Argument& argument : target->args()) inputs.push_back(&argument);
  const bool has_self = function().kind != ir::Function::Kind::Definition;
  if (function().leaves_holes) {
    whole_result_ = code.CreateAlloca(code.word());
    hole_ = code.CreateAlloca(code.getPtrTy());
    code.CreateStore(whole_result_, hole_);
  }
  if (!has_self) on_entry(inputs);

  llvm::BasicBlock* before = code.GetInsertBlock();
  again_ = code.new_block("again");
  llvm::BranchInst* onward = code.CreateBr(again_);
  if (!before->isEntryBlock())
    onward->setMetadata(start_of_body, llvm::MDNode::get(code.getContext(), {}));
  code.SetInsertPoint(again_);
  for (Value*& input : inputs) {
    llvm::PHINode* value = code.CreatePHI(number_, 2);
    value->addIncoming(input, before);
    input = value;
  }
  for (auto [parameter, value] :
       llvm::zip(function().parameters, llvm::drop_begin(inputs, has_self ? 1 : 0))) {
    registers_[parameter] = value;
  }
  if (has_self) {
    for (auto [capture, value] : llvm::zip(function().captures, captures_of(inputs.front())))
      registers_[capture] = value;
  }
  if (code.is_stressed()) code.call_runtime("ctc_count_step", code.getVoidTy(), {});
  return_from(function().body);
}

llvm::Value* FunctionEmitter::borrowed(const ir::Operand& operand) {
  if (const ir::Register* held = operand.held()) return registers_[*held];
  return literal(static_cast<std::uint64_t>(std::get<ir::Small>(operand.value)));
}

FunctionEmitter::Values FunctionEmitter::all_owned(const std::vector<ir::Operand>& operands) {
  Values values;
  for (const ir::Operand& operand : operands) values.push_back(owned(operand));
  return values;
}

FunctionEmitter::Values FunctionEmitter::arguments_of(const ir::Instruction& call) {
  Values values;
  for (const ir::Operand& operand : call.operands) {
    const bool is_lent =
        call.opcode == ir::Opcode::Call && source.functions[call.function].borrows(values.size());
    values.push_back(is_lent ? borrowed(operand) : owned(operand));
  }
  return values;
}

llvm::Value* FunctionEmitter::run(const ir::Instruction& instruction) {
  if (!instruction.branches.empty()) return join(instruction);
  if (instruction.opcode == ir::Opcode::Pack) {
    Value* product = llvm::PoisonValue::get(type_for(function().registers[*instruction.result]));
    for (const auto [index, field] : llvm::enumerate(instruction.operands))
      product = code.CreateInsertValue(product, owned(field), static_cast<unsigned>(index));
    return product;
  }
  if (instruction.opcode != ir::Opcode::Unpack) return compute(instruction);
  Value* product = borrowed(instruction.operands.front());
  for (const auto [index, field] : llvm::enumerate(instruction.fields)) {
    if (field) set(*field, code.CreateExtractValue(product, static_cast<unsigned>(index)));
  }
  return nullptr;
}

void FunctionEmitter::run_all(std::span<const ir::Instruction> instructions) {
  for (const ir::Instruction& instruction : instructions) {
    Value* result = run(instruction);
    if (instruction.result) registers_[*instruction.result] = result;
  }
}

void FunctionEmitter::extend_result(Value* cell, Value* hole) {
  code.store(Builder::Memory::Field, cell, code.CreateLoad(code.getPtrTy(), hole_));
  code.CreateStore(hole, hole_);
}

void FunctionEmitter::give(Value* result) {
  if (function().leaves_holes) {
    code.store(Builder::Memory::Field, result, code.CreateLoad(code.getPtrTy(), hole_));
    result = code.CreateLoad(code.word(), whole_result_);
  }
  code.CreateRet(result);
}

void FunctionEmitter::return_from(const ir::Block& block) {
  const ir::Instruction* tail = block.tail();
  if (tail != nullptr && tail->branching == ir::Branching::BothSides) tail = nullptr;
  run_all(
      std::span(block.instructions).first(block.instructions.size() - (tail != nullptr ? 1 : 0)));
  if (tail == nullptr) {
    give(owned(block.result));
  } else if (!tail->branches.empty()) {
    for_each_branch(*tail, [&](const ir::Block& branch) { return_from(branch); });
  } else {
    tail_call(*tail);
  }
}

void FunctionEmitter::tail_call(const ir::Instruction& instruction) {
  Values arguments = arguments_of(instruction);
  before_tail_call(instruction, arguments);
  dispatch(instruction, arguments, [&](Value* callee) {
    if (callee == functions[current]) {
      for (auto [parameter, argument] : llvm::zip(again_->phis(), arguments))
        parameter.addIncoming(argument, code.GetInsertBlock());
      code.CreateBr(again_);
      return;
    }
    llvm::CallInst* result = call_at(instruction, callee, arguments);
    if (!function().leaves_holes && graph.closes_loop(current, instruction))
      result->setTailCallKind(llvm::CallInst::TCK_MustTail);
    give(result);
  });
}

void FunctionEmitter::for_each_branch(const ir::Instruction& branch,
                                      llvm::function_ref<void(const ir::Block&)> fill) {
  Value* tested = borrowed(branch.operands.front());
  llvm::SmallVector<llvm::BasicBlock*> targets;
  if (branch.opcode == ir::Opcode::Case) {
    while (targets.size() < branch.branches.size()) targets.push_back(code.new_block("arm"));
    std::vector<llvm::BasicBlock*> by_constructor;
    for (const std::uint32_t target : branch.targets) by_constructor.push_back(targets[target]);
    emit_case(code, branch.type, tested, by_constructor);
  } else {
    targets = {code.new_block("zero"), code.new_block("successor")};
    if (branch.branching == ir::Branching::ZeroIsRare) {
      code.branch_expecting(code.CreateIsNotNull(tested), targets[1], targets[0]);
    } else {
      code.CreateCondBr(code.CreateIsNull(tested), targets[0], targets[1]);
    }
  }
  const bool before = has_garbage;
  bool after = false;
  const ir::Register* subject = branch.operands.front().held();
  for (std::uint32_t index = 0; index < targets.size(); ++index) {
    code.SetInsertPoint(targets[index]);
    has_garbage = before;
    // No code is needed to count a value that is known.
    if (const auto known = known_in(branch, index); known && subject != nullptr)
      set(*subject, literal(*known));
    fill(branch.branches[index]);
    if (subject != nullptr) set(*subject, tested);
    after = after || has_garbage;
  }
  has_garbage = after;
}

llvm::Value* FunctionEmitter::join(const ir::Instruction& branch) {
  llvm::BasicBlock* after = code.new_block("join");
  llvm::PHINode* result =
      llvm::PHINode::Create(type_for(function().registers[*branch.result]), 2, "", after);
  for_each_branch(branch, [&](const ir::Block& block) {
    run_all(block.instructions);
    Value* value = owned(block.result);
    result->addIncoming(value, code.GetInsertBlock());
    code.CreateBr(after);
  });
  code.SetInsertPoint(after);
  return result;
}

void FunctionEmitter::dispatch(const ir::Instruction& instruction, const Values& arguments,
                               llvm::function_ref<void(Value*)> use) {
  if (instruction.opcode == ir::Opcode::Call) return use(functions[instruction.function]);
  const std::vector<ir::FunctionId>& family = source.families[instruction.family];
  Value* target = code.CreateIntToPtr(code_of(arguments.front()), code.getPtrTy());
  if (family.empty() || family.size() > most_closures_tested) return use(target);
  for (const ir::FunctionId member : llvm::drop_end(family)) {
    llvm::BasicBlock* same = code.new_block("known");
    llvm::BasicBlock* other = code.new_block("other");
    code.CreateCondBr(code.CreateICmpEQ(target, functions[member]), same, other);
    code.SetInsertPoint(same);
    use(functions[member]);
    code.SetInsertPoint(other);
  }
  use(functions[family.back()]);
}

llvm::CallInst* FunctionEmitter::call_at(const ir::Instruction& instruction, Value* callee,
                                         const Values& arguments) {
  llvm::FunctionType* type = instruction.opcode == ir::Opcode::Call
                                 ? functions[instruction.function]->getFunctionType()
                                 : code.on_words(arguments.size());
  llvm::CallInst* result = code.CreateCall(type, callee, arguments);
  result->setCallingConv(convention_of(graph.target_of(instruction)));
  if (!growth_[current].may_inline) result->setIsNoInline();
  return result;
}

llvm::CallInst* FunctionEmitter::call_function(ir::FunctionId id,
                                               llvm::ArrayRef<Value*> arguments) {
  llvm::CallInst* result = code.CreateCall(functions[id], arguments);
  result->setCallingConv(functions[id]->getCallingConv());
  return result;
}

llvm::Value* FunctionEmitter::call(const ir::Instruction& instruction) {
  const Values arguments = arguments_of(instruction);
  llvm::BasicBlock* after = code.new_block("called");
  llvm::PHINode* result =
      llvm::PHINode::Create(type_for(function().registers[*instruction.result]), 1, "", after);
  dispatch(instruction, arguments, [&](Value* callee) {
    result->addIncoming(
        call_at(instruction, callee == functions[current] ? own_callee_ : callee, arguments),
        code.GetInsertBlock());
    code.CreateBr(after);
  });
  code.SetInsertPoint(after);
  return result;
}

}  // namespace ctc::backend
