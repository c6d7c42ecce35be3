// The translations that bring a program's types down: normalisation and lowering.
//
// Data within the level is kept. What is above it becomes functions, and so oracles.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/program.hpp"
#include "translate/encode/tables.hpp"
#include "translate/lower/specialise.hpp"

namespace ctc::translate {

struct Translation {
  core::Program program;
  unsigned level = 0;
  std::vector<Note> notes{};
};

/// The stages of a lowering, as evidence.
struct Stages {
  core::Program terms;                     ///< The source, simplified.
  std::optional<core::Program> tabulated;  ///< That with its high data as tables, if it has any.
  Tables tables;            ///< Its definitions are the ancestors of those of `tabulated`.
  Specialised specialised;  ///< Its definitions are the ancestors of the result's.
};

/// A T program with no type above `level` in its derivation. With no `level`, the least possible.
[[nodiscard]] Translation normalize(const core::Program& program, std::optional<unsigned> level,
                                    std::uint64_t budget);

/// A CT_n program for a T_(n+1) entry whose type has level n+1 at most, where n is `level` or else
/// the least possible.
[[nodiscard]] Translation lower(const core::Program& program, std::optional<unsigned> level,
                                std::uint64_t budget, Stages* stages = nullptr);

}  // namespace ctc::translate
