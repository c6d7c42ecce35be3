// Colours threads as the paper does: from a companion or a root, upwards, for as long as they lead
// to a back-edge or to the principal of a `cond`, `case` or `rec`. A copy takes a colour of its
// own, and so does each field after the first that a thread passes to.
#pragma once

#include "render/pictures/figure.hpp"

namespace ctc::render {

void colour_threads(Figure& figure);

}  // namespace ctc::render
