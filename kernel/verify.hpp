// Has the kernel check a program.
#pragma once

#include <cstdint>
#include <optional>

#include "base/budget.hpp"
#include "core/program.hpp"
#include "kernel/derive.hpp"

namespace ctc::kernel {

struct Standard {
  core::System system = core::System::T;
  bool allow_partial = false;
  std::uint64_t budget = default_budget;
};

/// For each definition, the least n such that it is in T_n, or in CT_n.
using LevelTable = Store<core::DefinitionId, unsigned>;

/// Words the refusal of a loop that does not progress. It has no say in the verdict.
using LoopWording = Error (*)(const Evidence& evidence, std::vector<core::StepId> loop);

/// Checks a user's program. One that does not progress is refused.
LevelTable verify(const core::Program& program, const Standard& standard, LoopWording wording);

/// Checks what a pass made, and that its entry is within `level`. A failure is a fault of ours.
void verify_result(const core::Program& program, const Standard& standard,
                   std::optional<unsigned> level);

}  // namespace ctc::kernel
