// Proves that a raised program satisfies the equations of its source, group by group.
//
// A recursive group has a solution, since its calls fall. Each T term agrees with that, by the
// invariants of its recursors, and so satisfies the equations too. A member that raising has left
// no T term of is its part of the solution.
#pragma once

#include "prove/certificates/certifier.hpp"
#include "translate/raise/roles.hpp"

namespace ctc::prove {

void prove_raised(Certifier& certifier, const translate::Roles& roles);

}  // namespace ctc::prove
