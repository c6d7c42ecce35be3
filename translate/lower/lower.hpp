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
  kernel::Program program;
  unsigned level = 0;
  std::vector<kernel::Note> notes{};
};

/// A T program with no type above `level` in its derivation. With no `level`, the least possible.
[[nodiscard]] Translation normalize(const kernel::Program& program, std::optional<unsigned> level,
                                    std::uint64_t budget);

/// A CT_n program for a T_(n+1) entry whose type has level n+1 at most, where n is `level` or else
/// the least possible.
[[nodiscard]] Translation lower(const kernel::Program& program, std::optional<unsigned> level,
                                std::uint64_t budget);

/// A CT program with no `rec` for any entry, with the same costs. It has function values only where
/// removing them would repeat work, would not end, or would make the program much larger.
/// The kernel has checked it.
[[nodiscard]] kernel::Program lower_for_compilation(const kernel::Program& program,
                                                    const Standard& standard);

/// The same, with every function value left in place.
[[nodiscard]] kernel::Program with_closures(const kernel::Program& program,
                                            const Standard& standard);

/// The program as terms alone, ready to be printed or transformed.
[[nodiscard]] kernel::Program as_terms(const kernel::Program& program, Audience audience);

}  // namespace ctc::translate
