// Prints programs and derivations, each only after the kernel has checked the very text.
#pragma once

#include <optional>

#include "driver/input.hpp"
#include "translate/derivations/closed_derivation.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::driver {

/// Neither a pass nor a printer is trusted, so `text` is read as a user's would be.
void print_checked(const Input& input, const std::string& text, const kernel::Standard& standard,
                   const kernel::Promise& promise);

/// The entry's type, and the level that it was found to have.
[[nodiscard]] kernel::Promise promise_of_entry(const Input& input, const core::Program& program);

/// The same for the entry as a term of T, which from CT is a level higher.
[[nodiscard]] kernel::Promise promise_in_t(const Input& input, const core::Program& program);

/// The entry's closed derivation in the paper's rules, of `target` if that is not its own system.
[[nodiscard]] translate::ClosedDerivation primitive_derivation(
    const core::Program& program, const kernel::Standard& standard,
    std::optional<core::System> target = std::nullopt);

/// The program as terms with no cycle, raised if need be, and checked.
[[nodiscard]] core::Program in_system_t(const Input& input, const core::Program& program);

/// Prints the entry's closed derivation, in the paper's rules if the options say so.
void print_as_derivation(const Input& input, const core::Program& program,
                         const kernel::Standard& standard, const kernel::Promise& promise);

/// Prints the result of a translation into `system`, as source or as the options say, and its
/// notes.
void print_translation(const Input& input, const translate::Translation& result,
                       core::System system, const kernel::Promise& promise);

}  // namespace ctc::driver
