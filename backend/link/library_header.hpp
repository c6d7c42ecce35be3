// The C interface of a compiled library; docs/libraries.md describes it.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "core/program.hpp"

namespace ctc::backend {

/// The form on words, the form on GMP's integers, and the setter of limits.
[[nodiscard]] std::array<std::string, 3> functions_of_library(const std::string& name);

/// How every header begins.
inline constexpr std::string_view header_mark = "/* Made by ctc";

[[nodiscard]] std::string header_of_library(const std::string& name, const core::Definition& entry);

}  // namespace ctc::backend
