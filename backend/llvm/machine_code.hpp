// Runs LLVM's optimiser and code generator.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

enum class Format : std::uint8_t { Object, Assembly, LlvmIr };

struct Target {
  Format format = Format::Object;
  unsigned optimisation = 2;     ///< The n of -On.
  bool is_for_this_cpu = false;  ///< And not for every one of its architecture.

  /// With one, the result is for a library whose functions' names begin so. Without, it has `main`.
  std::optional<std::string> library{};
};

/// The result needs the runtime.
[[nodiscard]] std::string generate(const ir::Unit& unit, const Target& wanted);

}  // namespace ctc::backend
