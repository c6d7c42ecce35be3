// The memory of the word version.
//
// Each call that is not a tail call starts a part of the region, at its *base*. If it returns a
// number the part is dropped. At a tail call the arguments are the only roots of the part, which
// can be compacted. Both are sound if nothing older points into the part, and only one thing makes
// an old record point to a new one: forcing a thunk of function type. Such a thunk is a *pin*, and
// raises the *floor* to the top.
//
// The invariant: a pointer that goes up past a base, or past the floor, starts at or above the
// oldest pin and ends below the floor.
//
// So a part is reused from its base if the oldest pin is inside it, and else from the floor.
#pragma once

#include "runtime/words.hpp"

namespace ctc::runtime {

/// Gives `target` an empty region, unless the system has no room for one.
[[nodiscard]] bool open_region(WordWorld& target);

/// Gives the region's memory back to the system.
void release_region();

}  // namespace ctc::runtime
