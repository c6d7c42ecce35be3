// Rewrites a recursive group with one recursor for each loop of its plan.
//
// A loop recurses on fuel, which is its measure at the entry plus one. The step gets the loop at
// less fuel, `again`, and defines the parts inside, in which the returning calls go to `again`. The
// measure falls between any two of those on a branch, so the base is never reached; by need, the
// fuel that is left over costs nothing.
//
// Where the measure is one parameter that falls to its predecessor or to direct fields, the
// recursion is on that parameter, and those that never change stay outside it. Structural recursion
// so comes back as it would be written. In any other measure, data counts as its size.
#pragma once

#include "core/program.hpp"
#include "translate/raise/roles.hpp"
#include "translate/raise/termination.hpp"

namespace ctc::translate {

/// Gives the group's entries bodies that name no member. The result is in need of simplification.
void replace_cycles(core::Program& program, const RecursiveGroup& group, const Part& plan,
                    Roles& roles);

}  // namespace ctc::translate
