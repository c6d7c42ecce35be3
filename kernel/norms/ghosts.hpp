// Checks that norms do as they are said to, and gives them threads.
//
// Each norm of a definition becomes a ghost parameter that is always above it. The body matches its
// ghosts, in branches for 0 that are therefore dead. A call passes the predecessor where the norm
// falls, the ghost itself where it does not grow, and otherwise starts above the callee's norm.
// Whether that progresses is then for the paper's criterion to say.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "kernel/norms/reasoner.hpp"
#include "kernel/progress/call_graph.hpp"

namespace ctc::kernel {

struct Ranking {
  std::vector<core::TermId> norms;  ///< Over the definition's parameters.

  /// For a call with all its parameters, where each norm of the callee comes from.
  std::map<core::TermId, Arcs> calls{};
};

struct NormEvidence {
  std::map<core::DefinitionId, Ranking> rankings;

  /// How deep to look into callees from a definition, where that is not 0.
  std::map<core::DefinitionId, unsigned> unfolding;
};

/// It is not trusted.
using Prover = std::function<std::optional<Refutation>(const FactList&)>;

/// What would be so if the callee's norm were above the caller's, or with `strict` not below it.
[[nodiscard]] FactList denial_of_arc(Reasoner& reasoner, core::DefinitionId caller,
                                     const Account& account, const CallSite& site,
                                     std::pair<core::TermId, core::TermId> norms, bool strict);

/// What would be so if `claim` were false, given `known`.
[[nodiscard]] FactList denial_of_claim(Reasoner& reasoner, core::TermId claim,
                                       std::span<const core::VariableId> variables,
                                       std::span<const SymbolId> values, FactList known);

/// Checks all the reasoner's contracts and every arc, and returns its program with ghosts. A ranked
/// definition keeps its id and type, and calls the one that has them. Returns nothing if the prover
/// has no good certificate for some fact.
[[nodiscard]] std::optional<core::Program> with_ghosts(Reasoner& reasoner,
                                                       const NormEvidence& evidence,
                                                       const Prover& prover);

}  // namespace ctc::kernel
