// Terms as polynomials.
#pragma once

#include "backend/closed_forms/algebra.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// The body of a definition, over its parameters. Throws `TooComplex` if it has a function value.
[[nodiscard]] Polynomial formula_of(const core::Program& program,
                                    const core::Definition& definition, Algebra& algebra);

}  // namespace ctc::backend
