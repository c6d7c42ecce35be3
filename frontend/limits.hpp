// Bounds on what the compiler takes on, each far above real use and each with a flag.
#pragma once

#include <cstdint>

#include "kernel/budget.hpp"

namespace ctc::frontend {

struct Limits {
  std::uint64_t budget = kernel::default_budget;  ///< Steps, for each stage that can blow up.
  std::uint32_t depth = 100'000;                  ///< Nesting of terms, types and patterns.
  std::uint32_t type_size = 10'000;               ///< Occurrences of N in one type.
};

}  // namespace ctc::frontend
