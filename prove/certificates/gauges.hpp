// The gauges of data that norms speak of, as definitions of CT. So they get their equations and
// their bound by the size as any other definitions do.
#pragma once

#include <set>

#include "translate/norms/norms.hpp"

namespace ctc::prove {

/// Gives each gauge a body and a contract, and returns them with those that they call.
std::set<core::DefinitionId> define_gauges(translate::NormArgument& argument);

}  // namespace ctc::prove
