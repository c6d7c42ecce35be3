// Checks the scopes and types of a program's terms, for finding the pass that broke them.
#pragma once

#include "core/program.hpp"

namespace ctc::core {

/// Looks at what the entry reaches, in which derivations must have been read back. Throws a
/// `std::logic_error` that says what is wrong, and where.
void check_well_formed(const Program& program);

}  // namespace ctc::core
