// Checks the back end's own representation: scopes, how each value is held, and in the general
// version that every path gives up each reference exactly once.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Throws a `std::logic_error` that says what is wrong, and where.
void check_module(const ir::Module& module, ir::Version version);

}  // namespace ctc::backend
