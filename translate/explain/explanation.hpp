// Puts the measures of recursive groups into words, in the source's names.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/program.hpp"
#include "translate/raise/termination.hpp"

namespace ctc::translate {

/// One line of an explanation.
struct Reason {
  unsigned depth = 0;
  std::string text;
  Location location{};  ///< Of the call that the line is about, if it is about one.
};

/// For each recursive group that the entry or the exports reach, a heading at depth 0, then its
/// measures, outermost first, each with the calls on which it falls.
[[nodiscard]] std::vector<Reason> explain(const core::Program& program, std::uint64_t budget);

/// A group's measures as one sentence.
[[nodiscard]] std::string summary_of(const core::Program& program, const RecursiveGroup& group,
                                     const Part& plan);

}  // namespace ctc::translate
