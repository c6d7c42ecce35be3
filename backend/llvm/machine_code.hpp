// Takes a program through LLVM. Objects are made a piece at a time, on several threads.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

enum class Format : std::uint8_t { Object, Assembly, LlvmIr };

struct Target {
  Format format = Format::Object;
  unsigned optimisation = 2;     ///< The n of -On.
  bool is_for_this_cpu = false;  ///< And not for every one of its architecture.

  /// With one, the result is for a library whose functions' names begin so. Without, it has `main`.
  std::optional<std::string> library{};

  /// The objects are for `load`, and what may never run is left for later; see late_code.hpp.
  bool has_late_code = false;

  std::size_t piece_size = 1500;  ///< In LLVM's instructions.
};

struct MachineCode {
  std::vector<std::string> files;  ///< Objects, or else one text.

  /// Makes the objects of the late code, if there is any. It holds all that it needs.
  std::function<std::vector<std::string>()> late_files{};
};

/// The result needs the runtime.
[[nodiscard]] MachineCode generate(const ir::Unit& unit, const Target& wanted);

}  // namespace ctc::backend
