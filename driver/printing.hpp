// Prints programs and derivations, each only after the kernel has checked the very text.
#pragma once

#include <optional>

#include "driver/input.hpp"
#include "translate/lower.hpp"

namespace ctc::driver {

/// Prints the entry's closed derivation, in the paper's rules if the options say so.
void print_as_derivation(const Input& input, const kernel::Program& program,
                         const translate::Standard& standard, std::optional<unsigned> level);

/// Prints the result of a translation into `system`, as source or as the options say, and its
/// notes.
void print_translation(const Input& input, const translate::Translation& result,
                       kernel::System system);

}  // namespace ctc::driver
