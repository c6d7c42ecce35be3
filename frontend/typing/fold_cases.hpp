// Checks that `rec` on data has one case for each constructor, with the right results.
#pragma once

#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

/// The constructors in its patterns must have been resolved.
void put_cases_in_order(const syntax::Forest& forest, syntax::Fold& fold, Location location);

}  // namespace ctc::frontend
