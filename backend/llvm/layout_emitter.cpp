#include "backend/llvm/layout_emitter.hpp"

#include <type_traits>

namespace ctc::backend {
namespace {

/// The code is for the machine that the compiler is on, so the bytes serve as they are.
template <class Items>
llvm::Constant* constant_copy(Builder& code, const Items& items, const char* name) {
  using Item = typename Items::value_type;
  static_assert(std::has_unique_object_representations_v<Item>);
  const llvm::StringRef bytes(reinterpret_cast<const char*>(items.data()),
                              items.size() * sizeof(Item));
  llvm::GlobalVariable* copy =
      code.new_constant(llvm::ConstantDataArray::getString(code.getContext(), bytes, false), name);
  copy->setAlignment(llvm::Align(alignof(Item)));
  return copy;
}

}  // namespace

LayoutEmitter::LayoutEmitter(Builder& builder)
    : code_(builder),
      layouts_(builder.new_constant(
          llvm::Constant::getNullValue(llvm::ArrayType::get(
              builder.getPtrTy(), sizeof(runtime::Layouts) / sizeof(const void*))),
          "layouts")) {}

llvm::Constant* LayoutEmitter::id_of(core::Type type) {
  return code_.getInt32(static_cast<std::uint32_t>(table_.add(type)));
}

llvm::Constant* LayoutEmitter::signature_of(core::Type entry) {
  return constant_copy(code_, table_.add_signature(entry), "signature");
}

void LayoutEmitter::finish() {
  layouts_->setInitializer(
      llvm::ConstantArray::get(llvm::cast<llvm::ArrayType>(layouts_->getValueType()),
                               {constant_copy(code_, table_.types, "types"),
                                constant_copy(code_, table_.constructors, "constructors"),
                                constant_copy(code_, table_.fields, "fields"),
                                constant_copy(code_, table_.names, "names")}));
}

}  // namespace ctc::backend
