// Uses what a function knows of its cells, from having made or matched them.
//
// A match on a known constructor is its branch. A cell that is built again from its own fields is
// that cell. A product is made only on the paths that need it whole.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Before ownership is assigned. It also drops what nothing uses, which totality allows.
void use_known_cells(ir::Function& function);

}  // namespace ctc::backend
