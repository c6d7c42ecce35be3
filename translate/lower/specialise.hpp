// Removes every type above a level: partial normalisation and the paper's deduction theorem in one.
//
// A value whose type is too high is never built. It is an oracle, known at compile time, and
// applying it calls a closed definition that takes the captured variables as further parameters.
// There is one such definition for each distinct tuple of oracles, which keeps the sharing that
// substitution would lose. A `rec` becomes a definition that matches on its counter and is itself,
// at the predecessor, the oracle for the previous value. That ends if the arguments of every `rec`
// are within the level. A `rec` on data does the same with its fields.
//
// Only functions are oracles. Data is always built, with closures for the functions in it, so for a
// bound on the level what is above it must have been encoded first.
#pragma once

#include <map>
#include <vector>

#include "base/budget.hpp"
#include "core/program.hpp"
#include "translate/lower/shapes.hpp"

namespace ctc::translate {

struct Specialisation {
  unsigned level = 0;

  /// Leave each `rec` as it is, instead of making it a cycle. All must be within the level.
  bool keep_recursors = false;

  /// Build a function after all, whatever its level, where an oracle would repeat work or a loop
  /// takes it as a changing argument.
  bool keep_sharing = false;
};

struct Specialised {
  core::Program program;
  std::vector<Location> repeated_work;  ///< Functions whose sharing was given up.
  Shapes shapes{};

  /// What each definition means, over its parameters. A root that is not here means its source.
  std::map<core::DefinitionId, Value> applications{};
};

/// Threads must have been resolved, and derivations read back.
[[nodiscard]] Specialised specialise(const core::Program& program, const Specialisation& options,
                                     Budget& budget);

}  // namespace ctc::translate
