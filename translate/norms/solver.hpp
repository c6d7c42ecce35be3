// Integer linear programming, by isl.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "base/budget.hpp"

namespace ctc::translate {

/// A constant, and then a coefficient for each unknown. Their sum is to be at least 0.
using Constraint = std::vector<mpz_class>;

/// The lexicographically least solution in natural numbers. There is none either if isl has worked
/// too long, so its lack proves nothing.
[[nodiscard]] std::optional<std::vector<mpz_class>> least_solution(
    std::size_t unknowns, const std::vector<Constraint>& constraints, Budget& budget);

}  // namespace ctc::translate
