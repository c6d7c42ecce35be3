// Arithmetic in a word version: the machine's own, on one word or on two. What does not fit gives
// the attempt up.
#pragma once

#include <map>

#include "backend/ir/ir.hpp"
#include "backend/llvm/builder.hpp"

namespace ctc::backend {

class RawArithmetic {
 public:
  using Value = llvm::Value;

  /// `current` is the function to blame for an overflow.
  RawArithmetic(Builder& builder, unsigned words, const ir::FunctionId& current)
      : code_(builder), type_(builder.getIntNTy(64 * words)), current_(current) {}

  [[nodiscard]] llvm::IntegerType* type() const { return type_; }
  [[nodiscard]] bool is_wide() const { return type_ != code_.word(); }
  [[nodiscard]] Value* literal(std::uint64_t number) const {
    return llvm::ConstantInt::get(type_, number);
  }
  Value* here() { return code_.getInt32(index_of(current_)); }

  /// An instruction that computes a number from numbers.
  Value* compute(const ir::Instruction& instruction, llvm::ArrayRef<Value*> operands);

  Value* or_give_up(Builder::Checked checked);

  /// Computes both, and gives the one that `is_first` says. Only that one may give up.
  Value* choose(Value* is_first, llvm::function_ref<Value*()> first,
                llvm::function_ref<Value*()> second);

 private:
  /// What is known of overflows in the part of a choice that has been computed.
  struct Overflows {
    Value* on_chosen_path;
    Value* in_long_steps;        ///< On any path.
    Value* bits_of_short_steps;  ///< The union of their operands. None overflows while it is short.
  };

  /// A sum, or a small multiple, inside a choice.
  Value* short_step(Builder::Checked checked, Value* left, Value* right);

  Value* arithmetic(core::Primitive primitive, Value* left, Value* right);
  Value* division(core::Primitive primitive, Value* left, Value* right);
  Builder::Checked product(Value* left, Value* right);
  Value* power(Value* base, Value* exponent);
  Value* numeral(const std::string& digits);
  Value* wrapping(const ir::Instruction& instruction, Value* left, Value* right);
  Value* congruent(core::Primitive primitive, llvm::ArrayRef<Value*> operands);
  Value* multiply_modulo(llvm::ArrayRef<Value*> operands);
  Value* select(Value* is_first, Value* first, Value* second);

  Value* fit_one_word(llvm::ArrayRef<Value*> operands);

  /// What `on_words` makes of the operands if each fits one, as is expected, or else `otherwise`.
  Value* on_words_if_possible(llvm::ArrayRef<Value*> operands,
                              llvm::function_ref<Value*(llvm::ArrayRef<Value*>)> on_words,
                              llvm::function_ref<Value*()> otherwise);

  Builder& code_;
  llvm::IntegerType* type_;
  const ir::FunctionId& current_;
  std::map<llvm::Function*, llvm::BasicBlock*> exits_;
  std::optional<Overflows> postponed_;
};

}  // namespace ctc::backend
