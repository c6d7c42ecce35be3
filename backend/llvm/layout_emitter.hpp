// The tables by which the runtime reads, prints and measures a program's data, as constants.
#pragma once

#include "backend/data/layout_table.hpp"
#include "backend/llvm/builder.hpp"

namespace ctc::backend {

class LayoutEmitter {
 public:
  explicit LayoutEmitter(Builder& builder);

  /// The `runtime::Layouts`, which is empty until `finish`.
  [[nodiscard]] llvm::Constant* layouts() const { return layouts_; }

  llvm::Constant* id_of(core::Type type);

  /// For `runtime::Entry::signature`.
  llvm::Constant* signature_of(core::Type entry);

  void finish();

 private:
  Builder& code_;
  LayoutTable table_;
  llvm::GlobalVariable* layouts_;
};

}  // namespace ctc::backend
