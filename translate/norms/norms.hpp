// Checks a program, and tries norms on the groups that do not progress on their own threads.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "core/program.hpp"
#include "kernel/norms/ghosts.hpp"
#include "kernel/verify.hpp"
#include "translate/explain/explanation.hpp"
#include "translate/norms/exposure.hpp"

namespace ctc::translate {

/// All that the kernel checked about norms, for another checker to follow.
struct NormArgument {
  /// The program that is run, with the terms and definitions that the rest speaks of.
  core::Program program{};

  /// The bodies in which calls have been brought into view, as they were written.
  std::map<core::DefinitionId, core::TermId> written{};

  Copied copied{};
  kernel::NormEvidence evidence{};
  std::map<core::DefinitionId, kernel::Contract> contracts{};
  std::map<core::TermId, core::DefinitionId> loops{};  ///< What has each recursor's contract.
  std::map<core::DefinitionId, kernel::Gauge> gauges{};
};

/// How a program that needed norms was accepted. Both programs keep the source's definitions, by
/// their ids.
struct ByNorms {
  /// It has no ghosts, and terminates. Calls that went through helpers are in view.
  core::Program to_run;

  /// It progresses.
  core::Program with_ghosts;

  struct Group {
    std::vector<core::DefinitionId> members;
    std::vector<Reason> reasons;
  };

  std::vector<Group> groups;
  NormArgument argument{};
};

struct Acceptance {
  kernel::LevelTable levels;
  std::optional<ByNorms> by_norms{};
};

/// Which of the facts that hold at every call of a local definition are kept as its preconditions.
enum class Preconditions : std::uint8_t { All, Needed };

/// Refuses as `kernel::verify` does, with the fact that is missing.
[[nodiscard]] Acceptance verify_with_norms(const core::Program& program,
                                           const kernel::Standard& standard,
                                           Preconditions kept = Preconditions::All);

/// As `explain`, for `to_run` with its entry and exports.
[[nodiscard]] std::vector<Reason> explain_with_norms(core::Program program, const ByNorms& by_norms,
                                                     std::uint64_t budget);

}  // namespace ctc::translate
