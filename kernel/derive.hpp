// Turns a program into one graph of sequents, the evidence that the kernel checks.
//
// A call is a link to the root of the callee, with its arguments put in place by `cut` and
// `struct`, so a first-order program has no function type in any sequent. Each term is derived in
// the context of its own free variables, which keeps sequents short.
#pragma once

#include <limits>
#include <unordered_map>

#include "core/derivation.hpp"
#include "core/program.hpp"

namespace ctc::translate {

struct Evidence {
  /// A step that stands for a call.
  struct Link {
    kernel::DefinitionId caller;
    kernel::DefinitionId callee;
    kernel::TermId call;  ///< It may lack arguments.
  };

  kernel::Program program;  ///< What was derived, with its threads made explicit.

  kernel::Derivation derivation;
  kernel::Store<kernel::DefinitionId, kernel::StepId> roots;
  std::unordered_map<kernel::StepId, Link> links;
};

/// In CT all of a definition's arguments stand to the left of its root sequent; in T, its
/// parameters. A `derivation` block is taken as written. Primitives stay as oracles.
/// The budget is spent on long sequents only.
[[nodiscard]] Evidence derive(kernel::Program program, kernel::System system,
                              std::uint64_t budget = std::numeric_limits<std::uint64_t>::max());

}  // namespace ctc::translate
