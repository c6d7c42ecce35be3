// The translations that bring a program's types down: normalisation, lowering, and the form of
// lowering that compilation uses.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/program.hpp"
#include "kernel/verify.hpp"
#include "translate/simplify/inlining.hpp"

namespace ctc::translate {

struct Translation {
  core::Program program;
  unsigned level = 0;
  std::vector<Note> notes{};
};

/// A T program with no type above `level` in its derivation. With no `level`, the least possible.
[[nodiscard]] Translation normalize(const core::Program& program, std::optional<unsigned> level,
                                    std::uint64_t budget);

/// A CT_n program for a T_(n+1) entry whose type has level n+1 at most, where n is `level` or else
/// the least possible.
[[nodiscard]] Translation lower(const core::Program& program, std::optional<unsigned> level,
                                std::uint64_t budget);

/// A CT program with no `rec` for any entry, with the same costs. It has function values only where
/// removing them would repeat work, would not end, or would make the program much larger.
/// The kernel has checked it.
[[nodiscard]] core::Program lower_for_compilation(const core::Program& program,
                                                  const kernel::Standard& standard);

/// The same, with every function value left in place.
[[nodiscard]] core::Program with_closures(const core::Program& program,
                                          const kernel::Standard& standard);

/// The program as terms alone, ready to be printed or transformed.
[[nodiscard]] core::Program as_terms(const core::Program& program, Audience audience);

}  // namespace ctc::translate
