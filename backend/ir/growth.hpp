// Bounds how far a function may grow by inlining.
//
// LLVM inlines whatever is called once, so a chain of loops would become one deep nest, on which
// its passes are far from linear. Within these bounds the choice is LLVM's.
#pragma once

#include "backend/ir/ir.hpp"
#include "backend/ir/module_graph.hpp"

namespace ctc::backend {

struct Growth {
  bool may_be_inlined = false;
  bool may_inline = false;

  /// A long literal calls the runtime for each, unless it is in a recursive function.
  bool makes_cells_inline = false;

  /// How many levels of its own calls are inlined, if it is small.
  unsigned unrolling = 0;
};

[[nodiscard]] Store<ir::FunctionId, Growth> plan_growth(const ir::Module& module,
                                                        const ModuleGraph& graph,
                                                        ir::Version version);

}  // namespace ctc::backend
