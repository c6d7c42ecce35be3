// Terms as polynomials.
#pragma once

#include "backend/closed_forms/algebra.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// `right` is not read if the primitive has one operand.
[[nodiscard]] Polynomial formula_of(core::Primitive primitive, const Polynomial& left,
                                    const Polynomial& right, Algebra& algebra);

/// The body of a definition, over its parameters. Throws `TooComplex` if it has a function value,
/// or looks into data.
[[nodiscard]] Polynomial formula_of(const core::Program& program,
                                    const core::Definition& definition, Algebra& algebra);

}  // namespace ctc::backend
