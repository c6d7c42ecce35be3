// Writes a far term of one sequence: a linear form in the values of a system, round by round.
//
// The sequence follows the characteristic polynomial of the steps behind it, times a power of x - 1
// for the counters. Its first terms come from taking those steps, and powering.hpp does the rest.
//
// That must cost no more than the loop. An initial value that the loop would not have reached
// stands as 0. No weight is negative, so a value that is ever above 0 grows as fast as the powers
// of its block do; the weights of one that is always 0 are left out of the polynomial.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "backend/recurrences/linear_systems.hpp"
#include "backend/recurrences/shortcuts.hpp"

namespace ctc::backend {

struct Sequence {
  LinearForm form;
  LinearForms steps;  ///< Those behind the form.
  std::optional<Polynomial> modulus;
  std::size_t lag = 0;  ///< The term wanted is this many rounds before the last.
};

/// By the values behind a sequence, its order and its lag.
using SharedRemainders =
    std::map<std::tuple<std::vector<AtomId>, std::size_t, std::size_t>, std::vector<Difference>>;

/// A variable for the term. If there is `shared`, sequences with no modulus share their powering.
[[nodiscard]] core::TermId far_term_of(Shortcut& shortcut, const LinearSystem& system,
                                       Sequence sequence, SharedRemainders* shared);

}  // namespace ctc::backend
