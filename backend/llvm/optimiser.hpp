// Which of LLVM's passes run on generated code.
//
// LLVM's own pipeline is for C, and simplifies a function again each time that it is inlined. Here
// there are no arrays, no floating point and few variables in memory, and most functions are
// wrappers. So the short pipeline inlines first, and then optimises once each function that is
// left. It takes half the time, and its code is mostly as good.
#pragma once

#include <cstdint>

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace ctc::backend {

enum class Optimiser : std::uint8_t { None, Short, LlvmO2, LlvmO3 };

/// What needs the whole program in view, before it is cut into pieces.
void optimise_whole(llvm::Module& module, llvm::TargetMachine& machine);

/// The rest. It leaves cold functions alone.
void optimise_piece(llvm::Module& module, llvm::TargetMachine& machine, Optimiser optimiser);

}  // namespace ctc::backend
