// Arithmetic in the general version: a short inline path for small numbers, and a call to the
// runtime for the rest.
#pragma once

#include "backend/ir/ir.hpp"
#include "backend/llvm/builder.hpp"

namespace ctc::backend {

/// An `Arithmetic`, a `SumOfProducts` or a `MultiplyModulo`, on the values of its operands.
llvm::Value* emit_tagged(Builder& code, const ir::Instruction& instruction,
                         llvm::ArrayRef<llvm::Value*> operands);

/// The number 0 or 1, from a bit.
llvm::Value* tagged_truth(Builder& code, llvm::Value* condition);

}  // namespace ctc::backend
