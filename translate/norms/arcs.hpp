// The calls of a group, and what becomes of each candidate norm along each of them.
//
// Most guesses are wrong, and the values that showed one to be wrong are kept, since they usually
// dispose of the next ones with no search.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "translate/norms/candidates.hpp"
#include "translate/norms/prover.hpp"

namespace ctc::translate {

/// A bound or a precondition, and the definition that has it.
using UsedClaim = std::pair<core::DefinitionId, core::TermId>;

class CallArcs {
 public:
  CallArcs(kernel::Reasoner& reasoner, core::DefinitionId caller, const kernel::Account& account,
           const kernel::CallSite& site, Solver& solver)
      : reasoner_(reasoner), caller_(caller), account_(account), site_(site), solver_(solver) {}

  [[nodiscard]] core::DefinitionId caller() const { return caller_; }
  [[nodiscard]] core::DefinitionId callee() const { return site_.callee; }
  [[nodiscard]] core::TermId term() const { return site_.term; }

  /// Whether the callee's norm `after` is at most the caller's `before`, or with `strict` below it.
  bool holds(core::TermId before, core::TermId after, bool strict);

  /// Whether it can be below it at all.
  bool may_fall(core::TermId before, core::TermId after);

  /// For an arc that holds strictly.
  [[nodiscard]] std::set<UsedClaim> claims_behind(core::TermId before, core::TermId after) const;

  /// For one that does not: values of the caller's numbers that the facts do not rule out.
  std::map<core::VariableId, mpz_class> values_against(core::TermId before, core::TermId after);

 private:
  /// A norm is the caller's, or the callee's.
  using Reading = std::pair<core::TermId, bool>;

  struct Witness {
    Sample sample;
    std::map<Reading, std::optional<mpz_class>> estimates{};
  };

  struct Leaf {
    kernel::Polynomial value;
    bool is_described;  ///< By facts that a sample may not have had to meet.
  };

  const Verdict& verdict(core::TermId before, core::TermId after, bool strict);
  const Leaf& leaf(Reading reading);
  std::optional<mpz_class> estimate(Reading reading, Witness& witness);
  std::optional<mpz_class> estimate_anew(Reading reading, Witness& witness);

  kernel::Reasoner& reasoner_;
  core::DefinitionId caller_;
  const kernel::Account& account_;
  const kernel::CallSite& site_;
  Solver& solver_;
  std::map<std::tuple<core::TermId, core::TermId, bool>, Verdict> verdicts_;
  std::map<Reading, Leaf> leaves_;
  std::vector<Witness> witnesses_;
};

}  // namespace ctc::translate
