// Brings into view the recursive calls that a group makes through other functions.
//
// A recursive name, or a λ that calls one, says nothing of the arguments that it will get. So it is
// put in place of the variable that it is bound to: a helper with no cycle is written out, and a
// recursive one is copied, with what the function captures as further parameters. The copy joins
// the group. No work is repeated, since only λs are copied.
#pragma once

#include <map>

#include "base/budget.hpp"
#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::translate {

/// For each copy, the call of its helper that it stands for, over its own parameters.
using Copied = std::map<core::DefinitionId, core::TermId>;

/// `groups` are those of the program before any was exposed. Returns whether anything changed.
bool expose_calls(core::Program& program, const Components& groups, const Component& group,
                  Copied& copied, Budget& budget);

/// The same for the λs from which a fold, say, builds data that the group's calls depend on. No one
/// bound holds of such a helper for all its functions.
bool expose_builders(core::Program& program, const Components& groups, const Component& group,
                     Copied& copied, Budget& budget);

}  // namespace ctc::translate
