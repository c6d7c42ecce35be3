// Looks for a certificate that facts cannot all hold, or else for values at which they seem to.
//
// Each monomial is an unknown of its own. The solver finds a point that meets the inequalities; a
// choice that the point does not meet is split into its cases; and where there is no point, the
// dual problem gives the multipliers. A case whose refutation does not use it settles its choice.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "kernel/norms/facts.hpp"
#include "translate/norms/solver.hpp"

namespace ctc::translate {

struct Sample {
  std::map<kernel::Monomial, mpz_class> values;
  std::set<kernel::Atom> unsettled{};  ///< The facts about these were passed over.

  /// An atom of which nothing is known counts as 0.
  [[nodiscard]] std::optional<mpz_class> value_of(const kernel::Polynomial& polynomial) const;
};

/// It may have neither.
struct Verdict {
  std::optional<kernel::Refutation> refutation{};
  std::set<kernel::FactId> used{};
  std::optional<Sample> sample{};
};

[[nodiscard]] Verdict decide(kernel::Facts& facts, const kernel::FactList& hypotheses,
                             Solver& solver);

}  // namespace ctc::translate
