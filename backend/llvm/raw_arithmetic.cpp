#include "backend/llvm/raw_arithmetic.hpp"

#include <utility>

namespace ctc::backend {

using core::Primitive;

namespace {

/// A number is short if so many of its highest bits are 0.
constexpr unsigned spare_bits = 3;

bool is_small_factor(const llvm::Value* value) {
  const auto* known = llvm::dyn_cast<llvm::ConstantInt>(value);
  return known != nullptr && known->getValue().ule(1U << spare_bits);
}

}  // namespace

llvm::Value* RawArithmetic::or_give_up(Builder::Checked checked) {
  if (checked.overflow == nullptr || checked.overflow == code_.getFalse()) return checked.result;
  if (postponed_) {
    postponed_->on_chosen_path = code_.CreateOr(checked.overflow, postponed_->on_chosen_path);
    postponed_->in_long_steps = code_.CreateOr(checked.overflow, postponed_->in_long_steps);
    return checked.result;
  }
  llvm::BasicBlock*& overflow = exits_[code_.GetInsertBlock()->getParent()];
  if (overflow == nullptr) {
    const llvm::IRBuilderBase::InsertPointGuard guard(code_);
    overflow = code_.new_block("overflow");
    code_.SetInsertPoint(overflow);
    code_.call_runtime("ctc_overflow", code_.getVoidTy(), {here()})->setDoesNotReturn();
    code_.CreateUnreachable();
  }
  llvm::BasicBlock* fits = code_.new_block("fits");
  code_.branch_expecting(code_.CreateNot(checked.overflow), fits, overflow);
  code_.SetInsertPoint(fits);
  return checked.result;
}

llvm::Value* RawArithmetic::short_step(Builder::Checked checked, Value* left, Value* right) {
  postponed_->on_chosen_path = code_.CreateOr(checked.overflow, postponed_->on_chosen_path);
  for (Value* operand : {left, right}) {
    if (!is_small_factor(operand))
      postponed_->bits_of_short_steps = code_.CreateOr(operand, postponed_->bits_of_short_steps);
  }
  return checked.result;
}

llvm::Value* RawArithmetic::select(Value* is_first, Value* first, Value* second) {
  if (!first->getType()->isStructTy()) return code_.CreateSelect(is_first, first, second);
  Value* fields = first;
  for (unsigned index = 0; index < first->getType()->getStructNumElements(); ++index) {
    Value* of_first = code_.CreateExtractValue(first, index);
    fields = code_.CreateInsertValue(
        fields, select(is_first, of_first, code_.CreateExtractValue(second, index)), index);
  }
  return fields;
}

llvm::Value* RawArithmetic::choose(Value* is_first, llvm::function_ref<Value*()> first,
                                   llvm::function_ref<Value*()> second) {
  const Overflows none{code_.getFalse(), code_.getFalse(), literal(0)};
  const std::optional<Overflows> outer = std::exchange(postponed_, none);
  Value* of_first = first();
  const Overflows in_first = *std::exchange(postponed_, none);
  Value* of_second = second();
  const Overflows in_second = *std::exchange(postponed_, outer);
  Value* in_long_steps = code_.CreateOr(in_first.in_long_steps, in_second.in_long_steps);
  Value* bits = code_.CreateOr(in_first.bits_of_short_steps, in_second.bits_of_short_steps);
  const auto on_chosen_path = [&] {
    return select(is_first, in_first.on_chosen_path, in_second.on_chosen_path);
  };
  if (outer) {
    postponed_ = {code_.CreateOr(on_chosen_path(), outer->on_chosen_path),
                  code_.CreateOr(in_long_steps, outer->in_long_steps),
                  code_.CreateOr(bits, outer->bits_of_short_steps)};
  } else {
    // The first test is one that can be predicted.
    Value* are_short =
        code_.CreateIsNull(code_.CreateLShr(bits, type_->getBitWidth() - spare_bits));
    code_.unless(code_.CreateAnd(are_short, code_.CreateNot(in_long_steps)),
                 [&] { or_give_up({nullptr, on_chosen_path()}); });
  }
  return select(is_first, of_first, of_second);
}

llvm::Value* RawArithmetic::fit_one_word(llvm::ArrayRef<Value*> operands) {
  Value* all = literal(0);
  for (Value* operand : operands) all = code_.CreateOr(operand, all);
  return code_.CreateIsNull(code_.CreateTrunc(code_.CreateLShr(all, 64), code_.word()));
}

llvm::Value* RawArithmetic::on_words_if_possible(
    llvm::ArrayRef<Value*> operands, llvm::function_ref<Value*(llvm::ArrayRef<Value*>)> on_words,
    llvm::function_ref<Value*()> otherwise) {
  if (!is_wide()) return on_words(operands);
  const auto narrowly = [&] {
    llvm::SmallVector<Value*> words;
    for (Value* operand : operands) words.push_back(code_.CreateTrunc(operand, code_.word()));
    return code_.CreateZExt(on_words(words), type_);
  };
  return code_.expecting(fit_one_word(operands), narrowly, otherwise);
}

llvm::Value* RawArithmetic::division(Primitive primitive, Value* left, Value* right) {
  const bool is_quotient = primitive == Primitive::Divide;
  const auto by_machine = [&](llvm::ArrayRef<Value*> pair) {
    return code_.expecting(
        code_.CreateIsNotNull(pair[1]),
        [&] {
          return is_quotient ? code_.CreateUDiv(pair[0], pair[1])
                             : code_.CreateURem(pair[0], pair[1]);
        },
        [&] { return pair[is_quotient ? 1 : 0]; });
  };
  const auto* known = llvm::dyn_cast<llvm::ConstantInt>(right);
  if (left->getType() == code_.word() || (known != nullptr && known->getValue().isPowerOf2()))
    return by_machine({left, right});
  return on_words_if_possible({left, right}, by_machine, [&] {
    return code_.call_runtime(is_quotient ? "ctc_wide_divide" : "ctc_wide_remainder", type_,
                              {left, right});
  });
}

Builder::Checked RawArithmetic::product(Value* left, Value* right) {
  auto* type = llvm::cast<llvm::IntegerType>(left->getType());
  const auto above = [&](const llvm::APInt& bound) {
    return Builder::Checked{code_.CreateMul(left, right),
                            code_.CreateICmpUGT(left, llvm::ConstantInt::get(type, bound))};
  };
  // A square or a constant multiple is checked by a comparison, from which LLVM learns a bound.
  if (left == right) return above(type->getMask().lshr(type->getBitWidth() / 2));
  if (llvm::isa<llvm::ConstantInt>(left)) std::swap(left, right);
  if (const auto* factor = llvm::dyn_cast<llvm::ConstantInt>(right);
      factor != nullptr && !factor->isZero())
    return above(type->getMask().udiv(factor->getValue()));
  const auto in_full = [&] {
    return code_.checked(llvm::Intrinsic::umul_with_overflow, left, right);
  };
  if (type == code_.word() || postponed_) return in_full();
  const auto low = [&](Value* value) {
    return code_.CreateZExt(code_.CreateTrunc(value, code_.word()), type);
  };
  return {code_.expecting(
      fit_one_word({left, right}), [&] { return code_.CreateMul(low(left), low(right)); },
      [&] { return or_give_up(in_full()); })};
}

llvm::Value* RawArithmetic::power(Value* base, Value* exponent) {
  constexpr std::uint64_t largest_unrolled_exponent = 8;
  if (base == literal(2)) {
    or_give_up({nullptr, code_.CreateICmpUGE(exponent, literal(type_->getBitWidth()))});
    return code_.CreateShl(literal(1), exponent);
  }
  const auto* known = llvm::dyn_cast<llvm::ConstantInt>(exponent);
  if (known == nullptr || known->getValue().ugt(largest_unrolled_exponent)) {
    return code_.call_runtime(is_wide() ? "ctc_wide_power" : "ctc_word_power", type_,
                              {base, exponent, here()});
  }
  Value* result = literal(1);
  for (std::uint64_t count = known->getZExtValue(); count > 0; --count)
    result = arithmetic(Primitive::Multiply, result, base);
  return result;
}

llvm::Value* RawArithmetic::arithmetic(Primitive primitive, Value* left, Value* right) {
  if (is_comparison(primitive))
    return code_.CreateZExt(code_.CreateICmp(Builder::predicate_of(primitive), left, right), type_);
  if (postponed_ && primitive == Primitive::Add) {
    Value* sum = code_.CreateAdd(left, right);
    return short_step({sum, code_.CreateICmpULT(sum, left)}, left, right);
  }
  switch (primitive) {
    case Primitive::Multiply:
      return postponed_ && (is_small_factor(left) || is_small_factor(right))
                 ? short_step(product(left, right), left, right)
                 : or_give_up(product(left, right));
    case Primitive::Divide:
    case Primitive::Remainder:
      return division(primitive, left, right);
    case Primitive::Power:
      return power(left, right);
    default:
      return or_give_up(code_.additive(primitive, left, right));
  }
}

llvm::Value* RawArithmetic::numeral(const std::string& digits) {
  constexpr std::size_t most_digits_in_two_words = 39;
  constexpr unsigned bits_for_those = 130;
  if (digits.size() <= most_digits_in_two_words) {
    const llvm::APInt value(bits_for_those, digits, 10);
    if (value.isIntN(type_->getBitWidth()))
      return llvm::ConstantInt::get(type_, value.trunc(type_->getBitWidth()));
  }
  return or_give_up({literal(0), code_.getTrue()});
}

llvm::Value* RawArithmetic::wrapping(const ir::Instruction& instruction, Value* left,
                                     Value* right) {
  if (instruction.slot > type_->getBitWidth())
    return arithmetic(instruction.primitive, left, right);
  llvm::Type* kept = code_.getIntNTy(instruction.slot);
  left = code_.CreateTrunc(left, kept);
  right = code_.CreateTrunc(right, kept);
  return code_.CreateZExt(instruction.primitive == Primitive::Add ? code_.CreateAdd(left, right)
                                                                  : code_.CreateMul(left, right),
                          type_);
}

llvm::Value* RawArithmetic::congruent(Primitive primitive, llvm::ArrayRef<Value*> operands) {
  const auto on_words = [&](llvm::ArrayRef<Value*> words) {
    const bool adds = primitive == Primitive::Add;
    const auto [result, overflow] =
        adds ? code_.additive(primitive, words[0], words[1]) : product(words[0], words[1]);
    return code_.unless_slow(code_.CreateNot(overflow), result, [&] {
      return code_.call_runtime("ctc_word_modulo", code_.word(),
                                {words[0], adds ? code_.getInt64(1) : words[1],
                                 adds ? words[1] : code_.getInt64(0), words[2], here()});
    });
  };
  return on_words_if_possible(operands, on_words,
                              [&] { return arithmetic(primitive, operands[0], operands[1]); });
}

llvm::Value* RawArithmetic::multiply_modulo(llvm::ArrayRef<Value*> operands) {
  const auto on_words = [&](llvm::ArrayRef<Value*> words) {
    llvm::BasicBlock* wide = code_.new_block("wide");
    llvm::BasicBlock* done = code_.new_block("done");
    const auto unless_overflow = [&](const Builder::Checked& checked) {
      llvm::BasicBlock* fits = code_.new_block("fits");
      code_.branch_expecting(code_.CreateNot(checked.overflow), fits, wide);
      code_.SetInsertPoint(fits);
      return checked.result;
    };
    Value* first = unless_overflow(product(words[0], words[1]));
    Value* dividend = unless_overflow(code_.additive(Primitive::Add, first, words[2]));
    llvm::PHINode* result = llvm::PHINode::Create(code_.word(), 2, "", done);
    const auto finish = [&](Value* value) {
      result->addIncoming(value, code_.GetInsertBlock());
      code_.CreateBr(done);
    };
    finish(division(Primitive::Remainder, dividend, words[3]));
    code_.SetInsertPoint(wide);
    finish(code_.call_runtime("ctc_word_modulo", code_.word(),
                              {words[0], words[1], words[2], words[3], here()}));
    code_.SetInsertPoint(done);
    // What LLVM knows of a remainder spares the checks on what is done with it.
    code_.CreateAssumption(
        code_.CreateICmpULE(result, code_.CreateSub(words[3], code_.getInt64(1))));
    return result;
  };
  Value* remainder = on_words_if_possible(operands, on_words, [&] {
    Value* first = arithmetic(Primitive::Multiply, operands[0], operands[1]);
    return code_.call_runtime("ctc_wide_remainder", type_,
                              {arithmetic(Primitive::Add, first, operands[2]), operands[3]});
  });
  if (is_wide())
    code_.CreateAssumption(
        code_.CreateICmpULE(remainder, code_.CreateSub(operands[3], literal(1))));
  return remainder;
}

llvm::Value* RawArithmetic::compute(const ir::Instruction& instruction,
                                    llvm::ArrayRef<Value*> operands) {
  switch (instruction.opcode) {
    case ir::Opcode::Numeral:
      return numeral(instruction.digits);
    case ir::Opcode::Defer:
      return or_give_up({code_.CreateShl(operands[0], 1), code_.CreateIsNeg(operands[0])});
    case ir::Opcode::Wrapping:
      return wrapping(instruction, operands[0], operands[1]);
    case ir::Opcode::Congruent:
      return congruent(instruction.primitive, operands);
    case ir::Opcode::MultiplyModulo:
      return multiply_modulo(operands);
    default:
      return arithmetic(instruction.primitive, operands[0], operands[1]);
  }
}

}  // namespace ctc::backend
