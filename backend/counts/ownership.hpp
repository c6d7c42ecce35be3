// Places reference counting, after Reinking, Xie, de Moura and Leijen's "Perceus".
//
// A reference is handed over by its last use. Nothing is then left to do after a call in tail
// position, and what dies can be updated in place. Two things spare most of the counting:
//
// - Fields are borrowed from their cell for as long as the code only looks at them. If the cell has
//   died by then, it hands its references to the fields that this path needs.
// - Data that a caller keeps anyway is lent, to a copy of the callee that expects it so. No loan
//   keeps anything alive, so this takes no more memory than handing over does.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// For the general version. Unless it `lends`, every function owns its arguments.
[[nodiscard]] ir::Module assign_ownership(ir::Module module, bool lends);

}  // namespace ctc::backend
