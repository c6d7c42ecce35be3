#include "backend/llvm/counted_objects.hpp"

#include <algorithm>
#include <utility>

#include <llvm/IR/Operator.h>

namespace ctc::backend {
namespace {

using llvm::Value;
using Memory = Builder::Memory;
using Targets = llvm::SmallVector<std::pair<std::uint64_t, llvm::BasicBlock*>>;

constexpr std::size_t words_before_captures = sizeof(runtime::Record) / sizeof(runtime::Value);

/// How often a value is an object.
enum class Boxing : std::uint8_t { Never, Rarely, Often, Always };

Boxing boxing_of(Counted counted) {
  const auto [type, is_lazy, is_unboxed] = counted.holding;
  // Only a small number is made by a shift.
  if (llvm::isa<llvm::ConstantInt, llvm::ShlOperator>(counted.value)) return Boxing::Never;
  if (type.is_number()) return Boxing::Rarely;
  if (type.is_function()) return Boxing::Always;
  const auto is_bare = [](const core::Constructor& constructor) {
    return constructor.fields.empty();
  };
  if (std::ranges::none_of(type.constructors(), is_bare)) return Boxing::Always;
  return !is_lazy && counted.holding.is_enumeration() ? Boxing::Never : Boxing::Often;
}

void if_object(Builder& code, Counted counted, llvm::function_ref<void()> act) {
  switch (boxing_of(counted)) {
    case Boxing::Never:
      return;
    case Boxing::Rarely:
      return code.unless(code.is_even(counted.value), act);
    case Boxing::Often:
      return code.when(code.CreateNot(code.is_even(counted.value)), act);
    case Boxing::Always:
      return act();
  }
}

Value* load_head(Builder& code, Value* object) {
  return code.load(Memory::Head, code.field(object, 0));
}

void store_head(Builder& code, Value* object, Value* head) {
  code.store(Memory::Head, head, code.field(object, 0));
}

/// Runs `if_last` on an object whose one reference this is, and else gives the reference up.
Value* by_sharing(Builder& code, Value* object, llvm::function_ref<Value*()> if_last,
                  llvm::function_ref<Value*()> if_shared) {
  Value* head = load_head(code, object);
  return code.either(
      code.CreateICmpULT(head, code.getInt64(2 * runtime::one_reference)), if_last, [&] {
        store_head(code, object, code.CreateSub(head, code.getInt64(runtime::one_reference)));
        return if_shared();
      });
}

bool uses_free_list(const Builder& code, std::size_t words) {
  return !code.is_stressed() && !code.is_compact() && words < runtime::pooled_words;
}

Value* free_list_for(Builder& code, std::size_t words) {
  llvm::GlobalVariable* lists = code.runtime_variable(
      "ctc_free_lists", llvm::ArrayType::get(code.word(), runtime::pooled_words));
  return code.CreateConstGEP1_64(code.word(), lists, words);
}

Value* allocate_block(Builder& code, std::size_t words, bool is_inline) {
  if (!is_inline || !uses_free_list(code, words))
    return code.call_runtime("ctc_allocate", code.word(), {code.getInt64(words)});
  Value* list = free_list_for(code, words);
  Value* first = code.load(Memory::FreeList, list);
  Value* block = code.unless_slow(code.CreateIsNotNull(first), first, [&] {
    return code.call_rarely("ctc_refill", code.word(), {code.getInt64(words)});
  });
  code.store(Memory::FreeList, load_head(code, block), list);
  return block;
}

void free_block(Builder& code, Value* block, std::size_t words) {
  if (!uses_free_list(code, words)) {
    code.call_runtime("ctc_deallocate", code.getVoidTy(), {block, code.getInt64(words)});
    return;
  }
  Value* page =
      code.CreateIntToPtr(code.CreateAnd(block, ~(runtime::page_bytes - 1)), code.getPtrTy());
  const auto member = [&](std::size_t offset) {
    return code.CreateConstGEP1_64(code.getInt8Ty(), page, offset);
  };
  Value* freed = member(offsetof(runtime::PageStart, freed));
  store_head(code, block, code.load(Memory::FreeList, freed));
  code.store(Memory::FreeList, block, freed);
  Value* countdown = member(offsetof(runtime::PageStart, countdown));
  Value* left = code.CreateSub(code.load(Memory::FreeList, countdown), code.getInt64(1));
  code.store(Memory::FreeList, left, countdown);
  code.unless(code.CreateIsNotNull(left),
              [&] { code.call_rarely("ctc_review_page", code.getVoidTy(), {page}); });
}

/// One of the keys is sure to match.
void jump_by(Builder& code, const Targets& targets, llvm::function_ref<Value*()> key) {
  if (targets.size() == 1) {
    code.CreateBr(targets.front().second);
    return;
  }
  llvm::BasicBlock* impossible = code.new_block("impossible");
  llvm::SwitchInst* jump = code.CreateSwitch(key(), impossible);
  for (const auto& [value, target] : targets) jump->addCase(code.getInt64(value), target);
  code.SetInsertPoint(impossible);
  code.CreateUnreachable();
}

Value* kind_of_object(Builder& code, Value* object) {
  return code.CreateLoad(code.getInt32Ty(), code.field(object, offsetof(runtime::Object, kind)));
}

Value* constant_for(Builder& code, runtime::Kind kind) {
  return code.getInt32(static_cast<std::uint32_t>(kind));
}

/// A test that no thunk passes, and most values do.
Value* is_plainly_value(Builder& code, Counted lazy) {
  Value* value = lazy.value;
  if (lazy.holding.is_number()) return code.is_even(value);
  if (lazy.holding.is_function())
    return code.CreateICmpULT(kind_of_object(code, value),
                              constant_for(code, runtime::Kind::Thunk));
  return code.either(
      code.is_even(value), [&] { return code.getTrue(); },
      [&] {
        return code.CreateIsNotNull(code.CreateAnd(
            load_head(code, value), runtime::most_fields << runtime::constructor_bits));
      });
}

}  // namespace

void emit_retain(Builder& code, Counted counted) {
  Value* value = counted.value;
  if (code.is_compact() && boxing_of(counted) != Boxing::Never) {
    code.call_runtime("ctc_retain_any", code.getVoidTy(), {value});
    return;
  }
  if_object(code, counted, [&] {
    store_head(code, value,
               code.CreateAdd(load_head(code, value), code.getInt64(runtime::one_reference)));
  });
}

void emit_release(Builder& code, Counted counted) {
  Value* value = counted.value;
  if (code.is_compact() && boxing_of(counted) != Boxing::Never) {
    code.call_runtime("ctc_release_any", code.getVoidTy(), {value});
    return;
  }
  const auto release = [&]() -> Value* {
    code.call_rarely("ctc_release", code.getVoidTy(), {value});
    return nullptr;
  };
  if_object(code, counted, [&] {
    counted.holding.is_number()
        ? release()
        : by_sharing(code, value, release, []() -> Value* { return nullptr; });
  });
}

Value* emit_new_cell(Builder& code, std::size_t fields, bool is_inline) {
  return allocate_block(code, 1 + fields, is_inline);
}

void emit_free_cell(Builder& code, Value* cell, std::size_t fields) {
  free_block(code, cell, 1 + fields);
}

void emit_head(Builder& code, Value* cell, std::uint32_t constructor, std::size_t fields) {
  store_head(code, cell, code.getInt64(runtime::head_of_new_cell(constructor, fields)));
}

Value* address_of_field(Builder& code, Value* cell, std::size_t index) {
  return code.field(cell, (1 + index) * sizeof(runtime::Value));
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
    jump_by(code, cells,
            [&] { return code.CreateAnd(load_head(code, data), runtime::most_constructors - 1); });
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

Value* emit_take(Builder& code, Value* cell, std::uint32_t constructor,
                 llvm::ArrayRef<Counted> fields, bool keeps_spare) {
  const auto if_last = [&]() -> Value* {
    for (const auto [index, field] : llvm::enumerate(fields)) {
      if (field.value != nullptr) continue;
      emit_release(code,
                   {code.load(Memory::Field, address_of_field(code, cell, index)), field.holding});
    }
    if (keeps_spare) return cell;
    emit_free_cell(code, cell, fields.size());
    return nullptr;
  };
  const auto if_shared = [&]() -> Value* {
    Value* copy = keeps_spare ? emit_new_cell(code, fields.size(), true) : nullptr;
    if (keeps_spare) emit_head(code, copy, constructor, fields.size());
    for (const auto [index, field] : llvm::enumerate(fields)) {
      if (field.value == nullptr) continue;
      emit_retain(code, field);
      if (keeps_spare) code.store(Memory::Field, field.value, address_of_field(code, copy, index));
    }
    return copy;
  };
  return by_sharing(code, cell, if_last, if_shared);
}

Value* address_of_capture(Builder& code, Value* record, std::size_t index) {
  return code.field(record, (words_before_captures + index) * sizeof(runtime::Value));
}

Value* emit_record(Builder& code, runtime::Kind kind, llvm::Function* function,
                   llvm::ArrayRef<Value*> captures) {
  Value* record = allocate_block(code, words_before_captures + captures.size(), true);
  store_head(code, record, code.getInt64(runtime::one_reference));
  code.CreateStore(constant_for(code, kind), code.field(record, offsetof(runtime::Object, kind)));
  code.CreateStore(code.getInt32(static_cast<std::uint32_t>(captures.size())),
                   code.field(record, offsetof(runtime::Object, captures)));
  code.CreateStore(code.CreatePtrToInt(function, code.word()),
                   code.field(record, offsetof(runtime::Record, code)));
  for (const auto [index, capture] : llvm::enumerate(captures))
    code.CreateStore(capture, address_of_capture(code, record, index));
  return record;
}

void emit_take_captures(Builder& code, Value* closure, llvm::ArrayRef<Counted> captures) {
  const auto if_last = [&]() -> Value* {
    free_block(code, closure, words_before_captures + captures.size());
    return nullptr;
  };
  const auto if_shared = [&]() -> Value* {
    for (const Counted& capture : captures) emit_retain(code, capture);
    return nullptr;
  };
  by_sharing(code, closure, if_last, if_shared);
}

Value* emit_force(Builder& code, Counted lazy, bool is_handed_over) {
  Value* thunk = lazy.value;
  Value* is_value = is_plainly_value(code, lazy);
  if (lazy.holding.is_number() || code.is_compact()) {
    return code.unless_slow(is_value, thunk, [&] {
      return code.call_rarely("ctc_force", code.word(),
                              {thunk, code.getInt32(is_handed_over ? 1 : 0)});
    });
  }
  const auto run = [&]() -> Value* {
    Value* place = code.field(thunk, offsetof(runtime::Record, code));
    Value* value =
        code.CreateCall(code.on_words(1), code.CreateLoad(code.getPtrTy(), place), {thunk});
    code.CreateStore(value, place);
    code.CreateStore(constant_for(code, runtime::Kind::Evaluated),
                     code.field(thunk, offsetof(runtime::Object, kind)));
    return value;
  };
  const auto of_thunk = [&] {
    Value* value = code.either(
        code.CreateICmpEQ(kind_of_object(code, thunk), constant_for(code, runtime::Kind::Thunk)),
        run, [&] { return code.load_field(thunk, offsetof(runtime::Record, code)); });
    if (is_handed_over) {
      emit_retain(code, {value, {lazy.holding.type}});
      emit_release(code, lazy);
    }
    return value;
  };
  return code.either(is_value, [&] { return thunk; }, of_thunk);
}

Value* emit_is_ready(Builder& code, Counted counted) {
  return code.unless_slow(is_plainly_value(code, counted), code.getTrue(), [&] {
    return code.CreateIsNotNull(code.call_rarely("ctc_is_ready", code.word(), {counted.value}));
  });
}

}  // namespace ctc::backend
