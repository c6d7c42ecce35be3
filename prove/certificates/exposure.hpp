// Relates a body as it was written to the one in which its calls through helpers are in view.
//
// A copy of a helper is that helper at the function that it was copied for. With those put in for
// the copies, the two bodies differ only where a helper has been written out.
#pragma once

#include "prove/certificates/certifier.hpp"

namespace ctc::prove {

/// Adds to `copies` the links from the group's copies of helpers to what they stand for.
void link_copies(Certifier& certifier, Recursion& recursion, Scope& copies);

/// The equation as it was written, from the one that the theory has.
[[nodiscard]] Law as_written(Certifier& certifier, core::DefinitionId id, const Scope& copies);

/// The other way, in a model whose copies are what they stand for. The theory unfolds its other
/// functions by the equations as they were written.
[[nodiscard]] Law as_exposed(Equator& equator, const Scope& scope, const Model& model,
                             core::DefinitionId id);

}  // namespace ctc::prove
