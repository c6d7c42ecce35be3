// The back end's own representation as LLVM IR.
#pragma once

#include <optional>
#include <string>

#include "backend/ir/ir.hpp"
#include "backend/llvm/effort.hpp"

namespace llvm {
class Module;
}

namespace ctc::backend {

/// The symbol of the `runtime::Entry` that a module defines, beside `main`.
inline constexpr const char* entry_symbol = "ctc_entry";

/// For a `library` there is no `main`, but the functions of library_header.hpp under that name.
void emit(const ir::Unit& unit, llvm::Module& target, const std::optional<std::string>& library,
          const Thrift& thrift);

/// Makes a library's functions test the stack pointer. It is for after optimisation, so that loops
/// and inlined calls pay nothing.
void add_stack_checks(llvm::Module& target);

}  // namespace ctc::backend
