// Passes tuples and records as their fields: as arguments, as results, and out of branches.
//
// Each such place is only wrapped here, in an `Open` on one side and a `Construct` on the other.
// `use_known_cells` then cancels those against what made the product and what matches it.
#pragma once

#include <span>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Whether it is a type with one constructor and a few fields, none of which can hold the type.
[[nodiscard]] bool is_small_product(core::Type type);

/// The functions that are `called_from_outside` keep their shapes.
void unbox_products(ir::Module& module, std::span<const ir::FunctionId> called_from_outside);

}  // namespace ctc::backend
