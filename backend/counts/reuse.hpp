// Updates in place: a cell that is taken apart is kept as a spare for a constructor of its size.
//
// If the cell is shared, the spare is a copy of it. Either way it holds the old fields, so the
// constructor writes only those that change.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// After ownership is assigned.
void reuse_cells(ir::Function& function);

}  // namespace ctc::backend
