// Writes what the values of a linear system are after all its rounds.
//
// A value with no remainder behind it is a term of an exact sequence. Any other is traced back
// through the last rounds until only remainders are left, each a term of a sequence with a modulus.
// A value that keeps adding remainders up, without being reduced, is not linear.
//
// Each value is written by itself, from the steps behind it alone, so one that is not asked for
// costs nothing.
#pragma once

#include <map>
#include <utility>

#include "backend/recurrences/sequence_terms.hpp"

namespace ctc::backend {

class FinalValues {
 public:
  FinalValues(Shortcut& shortcut, const LinearSystem& system)
      : shortcut_(shortcut), algebra_(shortcut.source.algebra), system_(system) {}

  /// A variable or a numeral. Throws `TooComplex` if the value is not linear, or if its formula
  /// might need more than the loop does.
  core::TermId of(AtomId value) { return before_last(value, 0); }

  /// A sum of multiples of exact values, as one sequence. Nothing for any other formula.
  std::optional<core::TermId> of_sum(const Polynomial& formula);

 private:
  using Modulus = std::optional<Polynomial>;

  core::TermId before_last(AtomId value, std::size_t lag);
  core::TermId by_last_round(const Traced& next, std::size_t lag);
  Polynomial factor_in_round(AtomId factor, const Traced& next, std::size_t lag);
  core::TermId term(LinearForm form, const Modulus& modulus, std::size_t lag);
  LinearForm checked_form(const Polynomial& formula, const std::set<AtomId>& needs,
                          const Modulus& modulus);
  [[nodiscard]] bool is_exact(AtomId value) const;

  Shortcut& shortcut_;
  Algebra& algebra_;
  const LinearSystem& system_;
  std::map<std::pair<AtomId, std::size_t>, core::TermId> written_;
  SharedRemainders shared_;
  std::size_t sequences_ = 0;
};

}  // namespace ctc::backend
