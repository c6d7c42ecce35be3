// The inline code for counts, cells and records; runtime/abi.hpp has their layout.
#pragma once

#include "backend/ir/ir.hpp"
#include "backend/llvm/builder.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {

/// A value, and what is known of whether it is an object.
struct Counted {
  llvm::Value* value = nullptr;
  ir::Holding holding{};
};

void emit_retain(Builder& code, Counted counted);
void emit_release(Builder& code, Counted counted);

/// The head and the fields are for the caller to write. It is `is_inline` unless there are many.
llvm::Value* emit_new_cell(Builder& code, std::size_t fields, bool is_inline);
void emit_free_cell(Builder& code, llvm::Value* cell, std::size_t fields);
void emit_head(Builder& code, llvm::Value* cell, std::uint32_t constructor, std::size_t fields);

[[nodiscard]] llvm::Value* address_of_field(Builder& code, llvm::Value* cell, std::size_t index);

/// Jumps to the one of `targets` for the constructor of `data`.
void emit_case(Builder& code, core::Type type, llvm::Value* data,
               llvm::ArrayRef<llvm::BasicBlock*> targets);

/// Gives up a cell for a reference to each of `fields` that has a value. If it `keeps_spare` the
/// result is a cell of its own, with that constructor and those fields.
llvm::Value* emit_take(Builder& code, llvm::Value* cell, std::uint32_t constructor,
                       llvm::ArrayRef<Counted> fields, bool keeps_spare);

/// Takes over the captures.
llvm::Value* emit_record(Builder& code, runtime::Kind kind, llvm::Function* function,
                         llvm::ArrayRef<llvm::Value*> captures);

[[nodiscard]] llvm::Value* address_of_capture(Builder& code, llvm::Value* record,
                                              std::size_t index);

/// Gives up a closure for a reference to each of its captures.
void emit_take_captures(Builder& code, llvm::Value* closure, llvm::ArrayRef<Counted> captures);

/// The value of what may be a thunk. It is borrowed from that, unless that `is_handed_over`.
llvm::Value* emit_force(Builder& code, Counted lazy, bool is_handed_over);

/// See `ir::Opcode::IsReady`. The result is a bit.
llvm::Value* emit_is_ready(Builder& code, Counted counted);

}  // namespace ctc::backend
