#include "backend/llvm/counted_objects.hpp"

#include <algorithm>
#include <utility>

#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using llvm::Value;
using Targets = llvm::SmallVector<std::pair<std::uint64_t, llvm::BasicBlock*>>;

bool has_free_list(std::size_t fields) { return 1 + fields < runtime::pooled_words; }

Value* free_list_for(Builder& code, std::size_t fields) {
  llvm::GlobalVariable* lists = code.runtime_variable(
      "ctc_free_lists", llvm::ArrayType::get(code.word(), runtime::pooled_words));
  return code.CreateConstGEP1_64(code.word(), lists, 1 + fields);
}

Value* allocate_cell(Builder& code, std::uint32_t constructor, std::size_t fields, bool is_inline) {
  Value* head = code.getInt64(runtime::head_of_new_cell(constructor, fields));
  const auto from_runtime = [&] { return code.call_runtime("ctc_cell", code.word(), {head}); };
  if (!is_inline || code.is_stressed() || code.is_compact() || !has_free_list(fields))
    return from_runtime();
  Value* list = free_list_for(code, fields);
  Value* block = code.CreateLoad(code.word(), list);
  const auto from_list = [&] {
    Value* cell = code.CreateAdd(block, code.getInt64(1));
    code.CreateStore(code.load_field(cell, 0), list);
    code.CreateStore(head, code.field(cell, 0));
    return cell;
  };
  return code.expecting(code.CreateIsNotNull(block), from_list, from_runtime);
}

void free_cell(Builder& code, Value* cell, std::size_t fields) {
  if (code.is_stressed()) {
    code.call_runtime("ctc_free_cell", code.getVoidTy(), {cell});
    return;
  }
  Value* list = free_list_for(code, fields);
  code.CreateStore(code.CreateLoad(code.word(), list), code.field(cell, 0));
  code.CreateStore(code.CreateSub(cell, code.getInt64(1)), list);
}

/// One of the keys is sure to match.
void jump_by(Builder& code, const Targets& targets, llvm::function_ref<Value*()> key) {
  if (targets.size() == 1) {
    code.CreateBr(targets.front().second);
    return;
  }
  llvm::SwitchInst* jump = code.CreateSwitch(key(), targets.back().second);
  for (const auto& [value, target] : llvm::drop_end(targets))
    jump->addCase(code.getInt64(value), target);
}

void call_unless_constant(Builder& code, llvm::StringRef name, Value* value) {
  if (!llvm::isa<llvm::ConstantInt>(value)) code.call_runtime(name, code.getVoidTy(), {value});
}

}  // namespace

void emit_retain(Builder& code, Value* value) {
  if (code.is_compact()) return call_unless_constant(code, "ctc_retain_any", value);
  code.unless(code.is_even(value), [&] {
    Value* head = code.field(value, 0);
    code.CreateStore(
        code.CreateAdd(code.CreateLoad(code.word(), head), code.getInt64(runtime::one_reference)),
        head);
  });
}

void emit_release(Builder& code, Value* value) {
  if (code.is_compact()) return call_unless_constant(code, "ctc_release_any", value);
  code.unless(code.is_even(value),
              [&] { code.call_runtime("ctc_release", code.getVoidTy(), {value}); });
}

Value* address_of_field(Builder& code, Value* cell, std::size_t index) {
  return code.field(cell, (1 + index) * sizeof(runtime::Value));
}

Value* emit_construct(Builder& code, std::uint32_t constructor, llvm::ArrayRef<Value*> fields,
                      bool is_inline) {
  if (fields.empty()) return code.getInt64(runtime::small(constructor));
  Value* cell = allocate_cell(code, constructor, fields.size(), is_inline);
  for (const auto [index, field] : llvm::enumerate(fields))
    code.CreateStore(field, address_of_field(code, cell, index));
  return cell;
}

void emit_case(Builder& code, core::Type type, Value* data,
               llvm::ArrayRef<llvm::BasicBlock*> targets) {
  Targets immediate;
  Targets cells;
  for (const auto& [index, constructor] : llvm::enumerate(type.constructors())) {
    if (constructor.fields.empty()) {
      immediate.emplace_back(runtime::small(index), targets[index]);
    } else {
      cells.emplace_back(index, targets[index]);
    }
  }
  const auto by_value = [&] { jump_by(code, immediate, [&] { return data; }); };
  const auto by_head = [&] {
    jump_by(code, cells, [&] {
      return code.CreateAnd(code.CreateLShr(code.load_field(data, 0), runtime::field_bits),
                            runtime::most_constructors - 1);
    });
  };
  if (cells.empty()) return by_value();
  if (immediate.empty()) return by_head();
  llvm::BasicBlock* if_immediate = code.new_block("immediate");
  llvm::BasicBlock* if_cell = code.new_block("cell");
  code.CreateCondBr(code.is_even(data), if_immediate, if_cell);
  code.SetInsertPoint(if_immediate);
  by_value();
  code.SetInsertPoint(if_cell);
  by_head();
}

llvm::SmallVector<Value*> emit_open(Builder& code, Value* cell, llvm::ArrayRef<bool> wanted,
                                    bool gives_up_cell) {
  const auto load = [&](std::size_t index) {
    return code.CreateLoad(code.word(), address_of_field(code, cell, index));
  };
  llvm::SmallVector<Value*> fields;
  for (const bool is_wanted : wanted) fields.push_back(is_wanted ? load(fields.size()) : nullptr);
  const auto share_fields = [&] {
    for (Value* field : fields) {
      if (field != nullptr) emit_retain(code, field);
    }
  };
  if (!gives_up_cell || !has_free_list(fields.size())) {
    share_fields();
    if (gives_up_cell) emit_release(code, cell);
    return fields;
  }
  Value* head = code.load_field(cell, 0);
  const auto if_unique = [&]() -> Value* {
    for (std::size_t index = 0; index < fields.size(); ++index) {
      if (!wanted[index]) emit_release(code, load(index));
    }
    free_cell(code, cell, fields.size());
    return nullptr;
  };
  const auto if_shared = [&]() -> Value* {
    code.CreateStore(code.CreateSub(head, code.getInt64(runtime::one_reference)),
                     code.field(cell, 0));
    share_fields();
    return nullptr;
  };
  code.expecting(code.CreateICmpULT(head, code.getInt64(2 * runtime::one_reference)), if_unique,
                 if_shared);
  return fields;
}

}  // namespace ctc::backend
