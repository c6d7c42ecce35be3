// The form of lowering that compilation uses, which keeps costs where `lower` keeps to a level.
#pragma once

#include "core/program.hpp"
#include "kernel/verify.hpp"

namespace ctc::translate {

/// A CT program with no `rec` for any entry, with the same costs. It has function values only where
/// removing them would repeat work, would not end, or would make the program much larger.
/// The kernel has checked it.
[[nodiscard]] core::Program lower_for_compilation(const core::Program& program,
                                                  const kernel::Standard& standard);

/// The same, with every function value left in place.
[[nodiscard]] core::Program with_closures(const core::Program& program,
                                          const kernel::Standard& standard);

}  // namespace ctc::translate
