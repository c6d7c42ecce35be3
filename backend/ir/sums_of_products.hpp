// Makes one instruction of `a * b + c * d` and its special cases. On long numbers a product is then
// added in place, in one pass and with no room of its own. Likewise `(a * b + c) % m`, whose
// dividend is then not made an object.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// For the general version, before ownership is assigned.
void fuse_sums_of_products(ir::Function& function);

}  // namespace ctc::backend
