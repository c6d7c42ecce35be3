// The inline code for counts and cells; runtime/abi.hpp has their layout.
//
// A free list hands out first what it was given last. So a cell that dies in a match is the one
// that the next constructor of its size takes, with no analysis to pair them.
#pragma once

#include "backend/llvm/builder.hpp"
#include "core/type.hpp"

namespace ctc::backend {

void emit_retain(Builder& code, llvm::Value* value);
void emit_release(Builder& code, llvm::Value* value);

/// Takes over the fields. With none it makes no cell.
llvm::Value* emit_construct(Builder& code, std::uint32_t constructor,
                            llvm::ArrayRef<llvm::Value*> fields, bool is_inline);

[[nodiscard]] llvm::Value* address_of_field(Builder& code, llvm::Value* cell, std::size_t index);

/// Jumps to the one of `targets` for the constructor of `data`.
void emit_case(Builder& code, core::Type type, llvm::Value* data,
               llvm::ArrayRef<llvm::BasicBlock*> targets);

/// Gives a reference to each field that is `wanted`, and null for the others.
llvm::SmallVector<llvm::Value*> emit_open(Builder& code, llvm::Value* cell,
                                          llvm::ArrayRef<bool> wanted, bool gives_up_cell);

}  // namespace ctc::backend
