// Joins a generated object to the runtime, with the system's C compiler as the linker.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ctc::backend {

enum class Linkage : std::uint8_t {
  Executable,
  Object,  ///< One object that needs only GMP and the C library.
};

/// Returns the bytes of the result. The compiler is `$CC`, else `cc`.
[[nodiscard]] std::string link(std::string_view object, Linkage linkage);

}  // namespace ctc::backend
