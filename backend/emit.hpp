// The back end's own representation as LLVM IR.
#pragma once

#include "backend/ir.hpp"

namespace llvm {
class Module;
}

namespace ctc::backend {

/// The symbol of the `runtime::Entry` that a module defines, beside `main`.
inline constexpr const char* entry_symbol = "ctc_entry";

void emit(const ir::Unit& unit, llvm::Module& target);

}  // namespace ctc::backend
