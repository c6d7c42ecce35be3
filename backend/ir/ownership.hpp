// Places reference counting: each register holds one reference, which its last use hands over.
//
// Nothing is then left to do after a call in tail position, and a big number that dies in an
// operation can be updated in place. A cell that dies as it is opened hands its references to its
// fields, whose counts are not touched (Reinking, Xie, de Moura and Leijen, "Perceus").
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Marks last uses, and releases each register on the paths that have none.
void assign_ownership(ir::Function& function);

}  // namespace ctc::backend
