// Finds the recursive calls that might have another thread if some gaps were chains.
//
// It errs only towards finding too many. A chain has a copy of the comparison's low branch for each
// number in the gap, and the first copy knows least, so that is the one that a call is judged by.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/program.hpp"
#include "frontend/typing/gaps.hpp"

namespace ctc::frontend {

struct HiddenThreads {
  enum class PathId : std::uint32_t {};

  /// The gaps that a branch has crossed in one number, from the last back.
  struct Path {
    Location pattern;
    mpz_class width;  ///< Of all of them.
    std::optional<PathId> earlier;
  };

  /// An argument, and the path down which it might continue a thread.
  struct Thread {
    PathId path;
    bool is_numeral;  ///< Then it is more often a coincidence.
  };

  Store<PathId, Path> paths;
  std::unordered_map<core::TermId, std::vector<Thread>> of_calls;
};

/// Threads must have been resolved.
[[nodiscard]] HiddenThreads hidden_threads(const core::Program& program, const Gaps& gaps);

}  // namespace ctc::frontend
