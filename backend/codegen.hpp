// Runs LLVM's optimiser and code generator, for any processor of this machine's architecture.
#pragma once

#include <cstdint>
#include <string>

#include "backend/ir.hpp"

namespace ctc::backend {

enum class Format : std::uint8_t { Object, Assembly, LlvmIr };

/// `optimisation` is the n of -On. The result defines `main`, and needs the runtime.
[[nodiscard]] std::string generate(const ir::Unit& unit, Format format, unsigned optimisation);

}  // namespace ctc::backend
