// How the choices of effort.hpp are marked on LLVM's functions. A cold one is `optnone`.
#pragma once

namespace llvm {
class Function;
class Module;
}  // namespace llvm

namespace ctc::backend {

/// The attribute for `Effort::is_seldom_entered`.
inline constexpr const char* seldom_entered = "ctc-seldom-entered";

void make_cold(llvm::Function& function);

/// The adapters that a function hands to the runtime to be attempted. They only pass arguments on.
void make_adapters_cold(llvm::Function& function);

/// What only cold functions attempt on two words is cold too. Even so it is quicker than GMP.
void make_spare_wide_code_cold(llvm::Module& module);

}  // namespace ctc::backend
