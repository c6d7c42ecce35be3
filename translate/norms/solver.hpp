// Integer linear programming, by isl.
#pragma once

#include <gmpxx.h>

#include <map>
#include <optional>
#include <vector>

#include "base/budget.hpp"

namespace ctc::translate {

/// A constant, and then a coefficient for each unknown. Their sum is to be at least 0.
using Constraint = std::vector<mpz_class>;

class Solver {
 public:
  using Solution = std::optional<std::vector<mpz_class>>;

  explicit Solver(Budget& steps) : budget(steps) {}

  /// The lexicographically least solution in natural numbers, of constraints of one length. There
  /// is none either if isl has worked too long, so its lack proves nothing.
  Solution least_solution(const std::vector<Constraint>& constraints);

  Budget& budget;

 private:
  std::map<std::vector<Constraint>, Solution> solved_;  ///< The same few come up again and again.
};

}  // namespace ctc::translate
