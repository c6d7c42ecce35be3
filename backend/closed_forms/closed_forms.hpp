// Replaces loops by the arithmetic that they compute, whatever they are called and however written.
//
// Definitions are read as formulas, callees first, so that a loop over a user's `plus` is a loop
// over addition. A loop is solved if acceleration.hpp can do so. Failing that, a parameter is fixed
// at 0, 1, 2 and so on for as long as the instance is solved, each with the help of those before
// it, and the definition tests for those values first. A tree of calls with no loop becomes its
// polynomial. The loops that are left go to linear_recurrences.hpp.
#pragma once

#include <cstdint>
#include <functional>

#include "core/program.hpp"

namespace ctc::backend {

/// From what count the rounds of a linear recurrence are skipped.
enum class Skipping : std::uint8_t {
  WhereItPays,
  WhereItIsRight,  ///< So that a test need not run long loops.
};

/// The program's calls must have been saturated, and its connectives expanded. `remark` may be
/// empty.
[[nodiscard]] core::Program find_closed_forms(core::Program program,
                                              const std::function<void(const Note&)>& remark,
                                              Skipping skipping = Skipping::WhereItPays);

}  // namespace ctc::backend
