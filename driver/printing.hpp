// Prints programs and derivations, each only after the kernel has checked the very text.
#pragma once

#include <optional>
#include <string>

#include "driver/input.hpp"
#include "translate/derivations/closed_derivation.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::driver {

/// What goes with a text that comes of encoding.
struct Encoding {
  std::string heading{};  ///< A comment on how the entry's data is coded.
  bool has_no_data = false;
};

/// Neither a pass nor a printer is trusted, so `text` is read as a user's would be.
void print_checked(const Input& input, const std::string& text, const kernel::Standard& standard,
                   const kernel::Promise& promise, const Encoding& encoding = {});

/// The entry's type, and the level that it was found to have.
[[nodiscard]] kernel::Promise promise_of_entry(const Input& input, const core::Program& program);

/// The same for the entry as a term of T, which from CT is a level higher.
[[nodiscard]] kernel::Promise promise_in_t(const Input& input, const core::Program& program);

/// The entry's closed derivation in the paper's rules, of `target` if that is not its own system.
/// Those rules have no data, so a program with data is encoded first.
[[nodiscard]] translate::ClosedDerivation primitive_derivation(
    const core::Program& program, const kernel::Standard& standard,
    std::optional<core::System> target = std::nullopt);

/// The program as terms with no cycle, raised if need be, and checked.
[[nodiscard]] core::Program in_system_t(const Input& input, const core::Program& program);

/// The same with no data either.
[[nodiscard]] core::Program in_pure_t(const Input& input, const core::Program& program);

/// What `promise` of `program` becomes once that is encoded.
[[nodiscard]] kernel::Promise promise_encoded(kernel::Promise promise, const core::Program& program,
                                              core::System system);

/// Prints the entry's closed derivation, in the paper's rules if the options say so.
void print_as_derivation(const Input& input, const core::Program& program,
                         const kernel::Standard& standard, const kernel::Promise& promise,
                         const Encoding& encoding = {});

/// Prints the result of a translation into `system`, as source or as the options say, and its
/// notes.
void print_translation(const Input& input, const translate::Translation& result,
                       core::System system, const kernel::Promise& promise,
                       const Encoding& encoding = {});

/// A CT program is its own lowering, so this refuses a `--level` below its own.
unsigned level_of_circular(const Input& input, const core::Program& program);

}  // namespace ctc::driver
