// Solves first-order recurrences: s(0) = initial, and s(i + 1) = next, a formula in s(i) and i.
//
//     a * s + q(i)      for a fixed `a`, and `q` a polynomial in i, in c^i and in tests of i % m
//     s - q(i)          cut off at 0
//     (s + q(i)) % m    and the counter that goes back to 0 on reaching m
//     a test of s       which repeats with a period of 2 at most
#pragma once

#include <optional>

#include "backend/closed_forms/algebra.hpp"

namespace ctc::backend {

struct Recurrence {
  AtomId previous{};
  AtomId index{};
  Polynomial initial;
  Polynomial next;
};

/// s as a formula in `index`.
[[nodiscard]] std::optional<Polynomial> solve(const Recurrence& recurrence, Algebra& algebra);

}  // namespace ctc::backend
