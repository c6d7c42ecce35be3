// Cuts off what a program reaches only when an attempt in words fails, so that it can be compiled
// then, if ever.
//
// A function that begins with an attempt gets a stand-in, which makes the same attempt, and then
// asks for the function's address and jumps there. The function is left whole, and what only it
// reaches goes on calling it directly, so late code is as quick as any other. It does not repeat a
// failed attempt, since what has failed is given up.
#pragma once

namespace llvm {
class GlobalVariable;
class Module;
}  // namespace llvm

namespace ctc::backend {

/// The table of the functions that have stand-ins, which the late code defines.
inline constexpr const char* late_table_symbol = "ctc_late_functions";

/// The loader defines these. The first is a function from the address of the second and an index to
/// that entry of the table.
inline constexpr const char* late_lookup_symbol = "ctc_late_function";
inline constexpr const char* late_context_symbol = "ctc_late_context";

/// Returns the table, or null if there are no stand-ins. What only the table reaches is late.
[[nodiscard]] llvm::GlobalVariable* add_stand_ins(llvm::Module& module);

}  // namespace ctc::backend
