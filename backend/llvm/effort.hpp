// Decides which functions of the general version are worth LLVM's time.
//
// Most of LLVM's input is their inline paths, and most of those never run: a function that is
// attempted in words gets to its own body only after an overflow, and what leads from the entry to
// the first loops runs a few times. Such a function is made compact: each operation is a call (see
// runtime/compact.hpp), and nothing is optimised. It is a few times slower, and many times
// quicker to compile. A function that may run often with no overflow is never compact.
#pragma once

#include <cstddef>
#include <functional>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

struct Thrift {
  /// How many instructions are optimised that are not known to run often. If that does not cover
  /// them all, half of it goes to the loops that look as if they could outgrow a word.
  std::size_t allowance = 0;

  bool entry_runs_often = false;

  /// The program waits for its code, so none of the allowance goes to what runs a few times.
  bool is_awaited = false;
};

struct Effort {
  bool is_compact = false;
  bool is_seldom_entered = false;  ///< For as long as nothing overflows.
};

[[nodiscard]] Store<ir::FunctionId, Effort> plan_effort(
    const ir::Unit& unit, const std::function<bool(core::DefinitionId)>& is_attempted,
    const Thrift& thrift);

}  // namespace ctc::backend
