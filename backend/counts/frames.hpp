// Keeps the code that counts references linear in the size of a function.
//
// A branch releases each register that it does not use, so n registers that outlive n branches
// would take n^2 releases. Where there are that many, they are kept in one record, the frame, and
// fetched for each use. A branch then releases the frame alone.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// For the general version, before ownership is assigned.
void frame_long_lived_registers(ir::Function& function);

}  // namespace ctc::backend
