// Characteristic polynomials of matrices whose entries are formulas.
//
// By Cayley and Hamilton, each value of a linear system follows the recurrence that this gives.
#pragma once

#include <vector>

#include "backend/closed_forms/polynomial.hpp"

namespace ctc::backend {

/// The coefficients of a polynomial in x, from the constant up.
using Univariate = std::vector<Polynomial>;

using SquareMatrix = std::vector<std::vector<Polynomial>>;

/// det(x - matrix).
[[nodiscard]] Univariate characteristic_of(const SquareMatrix& matrix);

[[nodiscard]] Univariate product_of(const Univariate& left, const Univariate& right);

}  // namespace ctc::backend
