// Finds norms that fall, one after another.
//
// A stage gives each member of a cycle of calls one norm, which no call makes grow and some make
// fall. Those calls are set aside, and the cycles that are left get stages of their own. Norms that
// change places are caught by their sum or their maximum.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "kernel/norms/ghosts.hpp"
#include "translate/norms/arcs.hpp"

namespace ctc::translate {

struct RecursiveCall {
  core::DefinitionId caller;
  core::DefinitionId callee;
  core::TermId term;
  std::set<UsedClaim> claims{};  ///< What its fall rests on.
};

struct Stage {
  std::map<core::DefinitionId, core::TermId> norms;
  std::vector<RecursiveCall> falling{};
  std::vector<RecursiveCall> steady{};
  std::vector<Stage> inner{};
};

/// The nearest thing to a fall on a cycle that has none.
struct Shortfall {
  RecursiveCall call;
  core::TermId before;
  core::TermId after;
  std::map<core::VariableId, mpz_class> values;
};

struct Descent {
  std::optional<Stage> outermost;
  std::size_t unexplained = 0;  ///< The calls on cycles that have no stage.
  std::vector<Shortfall> shortfalls{};
  unsigned unfolding = 0;
};

[[nodiscard]] Descent find_descent(kernel::Reasoner& reasoner,
                                   const std::vector<core::DefinitionId>& members, Detail detail,
                                   unsigned unfolding, Solver& solver);

/// Gives the members a ghost for each stage that they are in.
void add_evidence(const Descent& descent, kernel::NormEvidence& evidence);

}  // namespace ctc::translate
