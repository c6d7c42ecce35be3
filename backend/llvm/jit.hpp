// Loads generated objects into this process with LLVM's ORC, against the runtime that is part of
// it.
//
// Late code is compiled when the program first asks for it. The program may be near the end of its
// stack then, so that is done on another, while the program waits. LLVM's memory does not count
// against the program's heap.
#pragma once

#include <memory>

#include "backend/llvm/machine_code.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {

/// The code stays loaded for as long as the entry is held. Its constants must be forgotten by then.
[[nodiscard]] std::shared_ptr<const runtime::Entry> load(MachineCode code);

}  // namespace ctc::backend
