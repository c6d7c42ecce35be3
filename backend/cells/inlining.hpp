// Inlines into recursive functions the helpers that take data apart and build it again, such as
// the one that balances a tree. The cells that the caller gives up can then be the helper's spares.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// For the general version, before its products are unboxed and its cells are folded.
void inline_builders(ir::Module& module);

}  // namespace ctc::backend
