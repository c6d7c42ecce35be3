// The bounds on results that the search for norms found, proved again by the same inductions.
//
// Few of them are needed. One that is not proved is dropped, and is missed only if a fall needs it.
#pragma once

#include "prove/certificates/recursion.hpp"

namespace ctc::prove {

/// What the definition's contract says of a result at these arguments.
[[nodiscard]] Exprs bounds_of(const Model& model, core::DefinitionId id, const Exprs& arguments,
                              Expr result);

/// For the members of a group, whose equations the theory has.
void add_bounds(Equator& equator, const Model& model, Recursion& recursion);

/// For the recursors in a definition that mention only what the model has.
void add_bounds_of_recursors(Equator& equator, const Model& model, core::DefinitionId id);

}  // namespace ctc::prove
