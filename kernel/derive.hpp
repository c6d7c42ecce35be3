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

namespace ctc::kernel {

struct Evidence {
  /// A step that stands for a call.
  struct Link {
    core::DefinitionId caller;
    core::DefinitionId callee;
    core::TermId call;  ///< It may lack arguments.
    core::TermId
        written;  ///< The caller's own term, without the arguments that come from further out.
  };

  core::Program program;  ///< What was derived, with its threads made explicit.

  core::Derivation derivation;
  Store<core::DefinitionId, core::StepId> roots;
  std::unordered_map<core::StepId, Link> links;
};

/// The rule by which a match on N, at `type`, is derived. In T a `rec` at N does for a number or a
/// function into numbers, but one at data could raise the level.
[[nodiscard]] core::Rule rule_of_match(core::System system, core::Type type);

/// In CT all of a definition's arguments stand to the left of its root sequent; in T, its
/// parameters. A `derivation` block is taken as written. Primitives stay as oracles.
/// The budget is spent on long sequents only.
[[nodiscard]] Evidence derive(core::Program program, core::System system,
                              std::uint64_t budget = std::numeric_limits<std::uint64_t>::max());

/// The same without resolving threads first, so that the links name terms of `program` itself.
[[nodiscard]] Evidence derive_as_written(
    core::Program program, core::System system,
    std::uint64_t budget = std::numeric_limits<std::uint64_t>::max());

}  // namespace ctc::kernel
