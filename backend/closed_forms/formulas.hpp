// Terms to polynomials, and back.
#pragma once

#include "backend/closed_forms/algebra.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// The body of a definition, over its parameters. Throws `TooComplex` if it has a function value.
[[nodiscard]] Polynomial formula_of(const core::Program& program,
                                    const core::Definition& definition, Algebra& algebra);

/// Each atom is computed at most once, and only if it is needed.
[[nodiscard]] core::TermId term_of(core::Program& program, const Polynomial& formula,
                                   const Algebra& algebra);

}  // namespace ctc::backend
