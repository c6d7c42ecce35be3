// Which functions and variables of an LLVM module a definition mentions.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

namespace llvm {
class GlobalObject;
class Use;
}  // namespace llvm

namespace ctc::backend {

/// Calls `visit` on each mention of something that the module defines, always in the same order.
void for_each_reference(llvm::GlobalObject& owner,
                        llvm::function_ref<void(llvm::GlobalObject&, llvm::Use&)> visit);

}  // namespace ctc::backend
