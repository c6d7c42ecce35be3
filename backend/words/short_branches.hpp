// Has both sides of a short branch computed, where its test may be one that no processor predicts.
//
// LLVM does that for C, but will not where a side has a check for overflow in it. A parity, or
// another small remainder, is taken to be such a test. Other tests mostly go one way, and the rare
// side would only lengthen the loop, so there the sides must be tiny.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Marks such branches in a function of the word version. Two tail calls of one function become a
/// choice of arguments for one call.
void flatten_short_branches(ir::Function& function);

}  // namespace ctc::backend
