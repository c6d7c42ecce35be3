// Values that are computed from each other round by round, and the linear forms of their steps.
//
// A step may take remainders anywhere. Modulo m it is congruent to the same step without its
// remainders by m, and that is what has to be linear.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "backend/recurrences/conditions.hpp"
#include "backend/recurrences/far_paths.hpp"

namespace ctc::backend {

struct LinearSystem {
  struct Value {
    Traced next;  ///< From the values before a round, and the counters in it.
    core::TermId initial;
  };

  std::map<AtomId, Value> values{};

  /// Their variables hold what they are in the first round. All other variables are constant.
  Strides counters{};
};

/// Values times constant weights, and the rest, which is a polynomial in the counters.
struct LinearForm {
  std::map<AtomId, Polynomial> weights{};
  Polynomial rest{};

  bool operator==(const LinearForm&) const = default;
};

using LinearForms = std::map<AtomId, LinearForm>;

/// Whether the formula may change from round to round.
[[nodiscard]] bool varies_in(const LinearSystem& system, const Polynomial& formula,
                             const Algebra& algebra);

/// A form that is equal or, if there is a modulus, congruent. Throws `TooComplex` if there is none.
[[nodiscard]] LinearForm linear_form_of(const LinearSystem& system, const Polynomial& formula,
                                        const std::optional<Polynomial>& modulus,
                                        const Algebra& algebra);

/// The same value as `form`, from the values and counters of a round earlier.
[[nodiscard]] LinearForm round_earlier(const LinearForm& form, const LinearForms& steps,
                                       const Strides& counters, Algebra& algebra);

/// Of `steps`, those that `form` depends on, in any number of rounds.
[[nodiscard]] LinearForms steps_behind(const LinearForm& form, const LinearForms& steps);

/// The values of `steps` in sets that depend on each other.
[[nodiscard]] std::vector<std::vector<AtomId>> blocks_of(const LinearForms& steps);

/// Which values are needed some rounds before a form is. In the end that repeats.
struct NeedCycle {
  std::size_t start = 0;                 ///< The rounds before it does.
  std::vector<std::set<AtomId>> phases;  ///< From then on, in turn.
};

/// `steps` are those behind the form, and each needs the values that it has weights for.
[[nodiscard]] NeedCycle need_cycle_of(const LinearSystem& system, const LinearForm& form,
                                      const LinearForms& steps);

}  // namespace ctc::backend
