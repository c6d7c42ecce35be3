#include "backend/llvm/tagged_arithmetic.hpp"

#include <string>
#include <utility>

#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

const char* slow_path_of(const ir::Instruction& instruction) {
  using core::Primitive;
  if (instruction.opcode == ir::Opcode::SumOfProducts) return "ctc_sum_of_products";
  if (instruction.opcode == ir::Opcode::MultiplyModulo) return "ctc_multiply_modulo";
  switch (instruction.primitive) {
    case Primitive::Add:
      return "ctc_add";
    case Primitive::Subtract:
      return "ctc_subtract";
    case Primitive::Multiply:
      return "ctc_multiply";
    case Primitive::Divide:
      return "ctc_divide";
    case Primitive::Remainder:
      return "ctc_remainder";
    case Primitive::Power:
      return "ctc_power";
    case Primitive::Minimum:
      return "ctc_minimum";
    case Primitive::Maximum:
      return "ctc_maximum";
    default:
      return "ctc_compare";
  }
}

Builder::Checked on_small(Builder& code, core::Primitive primitive, llvm::Value* left,
                          llvm::Value* right) {
  using core::Primitive;
  if (primitive == Primitive::Multiply) {
    if (llvm::isa<llvm::Constant>(left)) std::swap(left, right);
    if (right == code.getInt64(runtime::small(1))) return {left};
    return code.checked(llvm::Intrinsic::umul_with_overflow, left, code.CreateLShr(right, 1));
  }
  if (primitive != Primitive::Divide && primitive != Primitive::Remainder)
    return code.additive(primitive, left, right);
  // Division by zero takes the slow path; the divisor here only has to be harmless.
  llvm::Value* by_zero = code.CreateIsNull(right);
  llvm::Value* divisor = code.CreateSelect(by_zero, code.getInt64(runtime::small(1)), right);
  return {primitive == Primitive::Divide ? code.CreateShl(code.CreateUDiv(left, divisor), 1)
                                         : code.CreateURem(left, divisor),
          by_zero};
}

llvm::Value* are_small(Builder& code, llvm::ArrayRef<llvm::Value*> operands) {
  llvm::Value* tags = code.getInt64(0);
  for (llvm::Value* operand : operands) {
    if (!llvm::isa<llvm::Constant>(operand)) tags = code.CreateOr(operand, tags);
  }
  return code.is_even(tags);
}

llvm::Value* inline_or_slowly(Builder& code, const ir::Instruction& instruction,
                              llvm::ArrayRef<llvm::Value*> operands,
                              llvm::function_ref<llvm::Value*()> slowly) {
  using core::Primitive;
  llvm::BasicBlock* slow = code.new_block("large");
  const auto provided = [&](llvm::Value* condition) {
    if (condition == code.getTrue()) return;
    llvm::BasicBlock* fast = code.new_block("small");
    code.branch_expecting(condition, fast, slow);
    code.SetInsertPoint(fast);
  };
  const auto compute = [&](Primitive primitive, llvm::Value* left, llvm::Value* right) {
    const auto [result, overflow] = on_small(code, primitive, left, right);
    if (overflow != nullptr) provided(code.CreateNot(overflow));
    return result;
  };
  llvm::Value* usual = nullptr;
  if (instruction.opcode == ir::Opcode::SumOfProducts) {
    provided(are_small(code, operands));
    llvm::Value* first = compute(Primitive::Multiply, operands[0], operands[1]);
    usual = compute(Primitive::Add, first, compute(Primitive::Multiply, operands[2], operands[3]));
  } else if (instruction.opcode == ir::Opcode::MultiplyModulo) {
    provided(are_small(code, operands));
    llvm::Value* product = compute(Primitive::Multiply, operands[0], operands[1]);
    usual =
        compute(Primitive::Remainder, compute(Primitive::Add, product, operands[2]), operands[3]);
  } else {
    // In the other order LLVM would keep the carry in a register while it tested the tags.
    const bool computes_first = instruction.primitive == Primitive::Add;
    if (!computes_first) provided(are_small(code, operands));
    usual = compute(instruction.primitive, operands[0], operands[1]);
    if (computes_first) provided(are_small(code, operands));
  }
  llvm::BasicBlock* done = code.new_block("done");
  llvm::PHINode* result = llvm::PHINode::Create(code.word(), 2, "", done);
  result->addIncoming(usual, code.GetInsertBlock());
  code.CreateBr(done);
  code.SetInsertPoint(slow);
  llvm::Value* rare = slowly();
  // This tells LLVM that the result is small on both paths.
  const auto* divisor = llvm::dyn_cast<llvm::ConstantInt>(operands.back());
  if (instruction.primitive == Primitive::Remainder && divisor != nullptr && !divisor->isZero())
    rare = code.CreateAnd(rare, ~std::uint64_t{1});
  result->addIncoming(rare, slow);
  code.CreateBr(done);
  code.SetInsertPoint(done);
  return result;
}

}  // namespace

llvm::Value* tagged_truth(Builder& code, llvm::Value* condition) {
  return code.CreateShl(code.CreateZExt(condition, code.word()), 1);
}

llvm::Value* emit_tagged(Builder& code, const ir::Instruction& instruction,
                         llvm::ArrayRef<llvm::Value*> operands) {
  const core::Primitive primitive = instruction.primitive;
  std::uint32_t ownership = 0;
  for (const auto [index, operand] : llvm::enumerate(instruction.operands))
    ownership |= (operand.is_last_use ? 1U : 0U) << index;
  llvm::SmallVector<llvm::Value*> arguments(operands);
  arguments.push_back(code.getInt32(ownership));
  const std::string name = slow_path_of(instruction);
  if (primitive == core::Primitive::Power) return code.call_runtime(name, code.word(), arguments);
  const auto slowly = [&]() -> llvm::Value* {
    return code.call_rarely(code.is_compact() ? name + "_any" : name, code.word(), arguments);
  };
  if (!is_comparison(primitive))
    return code.is_compact() ? slowly() : inline_or_slowly(code, instruction, operands, slowly);
  const llvm::CmpInst::Predicate predicate = Builder::predicate_of(primitive);
  const auto by_order = [&] {
    return code.CreateICmp(llvm::ICmpInst::getSignedPredicate(predicate), slowly(),
                           code.getInt64(0));
  };
  if (code.is_compact()) return tagged_truth(code, by_order());
  return tagged_truth(
      code, code.unless_slow(are_small(code, operands),
                             code.CreateICmp(predicate, operands[0], operands[1]), by_order));
}

}  // namespace ctc::backend
