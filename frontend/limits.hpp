// Bounds on what the compiler takes on, each far above real use and each with a flag.
#pragma once

#include <cstdint>

#include "base/budget.hpp"

namespace ctc::frontend {

struct Limits {
  std::uint64_t budget = default_budget;  ///< Steps, for each stage that can blow up.
  std::uint32_t depth = 100'000;          ///< Nesting of terms, types and patterns.
  std::uint32_t type_size = 10'000;       ///< Occurrences of N and of data types in one type.
  std::uint32_t import_depth = 1'000;
  std::uint64_t file_bytes = 256U << 20U;

  /// Decoding can triple a file's size, and offsets have 32 bits.
  static constexpr std::uint64_t most_file_bytes = 1U << 30U;
};

}  // namespace ctc::frontend
