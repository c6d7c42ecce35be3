// Has the kernel check a program.
#pragma once

#include <cstdint>

#include "base/budget.hpp"
#include "core/program.hpp"
#include "kernel/derive.hpp"
#include "kernel/level.hpp"

namespace ctc::kernel {

struct Standard {
  core::System system = core::System::T;
  bool allow_partial = false;
  std::uint64_t budget = default_budget;
};

/// For each definition, the least n such that it is in T_n, or in CT_n.
using LevelTable = Store<core::DefinitionId, unsigned>;

/// Words the refusal of a loop that does not progress. It has no say in the verdict.
using LoopWording = Error (*)(const Evidence& evidence, const std::vector<core::StepId>& loop);

/// Checks a user's program. One that does not progress is refused.
LevelTable verify(const core::Program& program, const Standard& standard, LoopWording wording);

/// What a pass says of the entry of its result.
struct Promise {
  core::Type type;
  unsigned level = 0;
  bool bounds_all_types = false;  ///< In T too, and not only the types of recursors.
};

/// Checks what a pass made. A failure is a fault of ours, and a `std::logic_error`.
void verify_result(const core::Program& program, const Standard& standard, const Promise& promise);

/// The checks of `verify`, on evidence from anywhere.
Store<core::StepId, Levels> check_evidence(const core::Program& program, const Evidence& evidence,
                                           const Standard& standard, LoopWording wording);

}  // namespace ctc::kernel
