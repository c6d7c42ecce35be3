// Joins generated objects to the runtime, with the system's C compiler as the linker.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ctc::backend {

using Objects = std::vector<std::string>;

enum class Linkage : std::uint8_t {
  Executable,
  Object,  ///< One object that needs only GMP and the C library.
};

/// Returns the bytes of the result. The compiler is `$CC`, else `cc`.
[[nodiscard]] std::string link(const Objects& objects, Linkage linkage);

/// A program that is linked to it will look for a file called `soname`.
[[nodiscard]] std::string shared_library(const Objects& objects, const std::string& soname);

/// A static library that shows only the functions of the library `name`, so that a program can link
/// several. It also needs `$OBJCOPY` and `$AR`, else `objcopy` and `ar`.
[[nodiscard]] std::string archive(const Objects& objects, const std::string& name);

}  // namespace ctc::backend
