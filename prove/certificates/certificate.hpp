// A Coq file that proves a translation right: the T terms are the one solution of the CT equations.
//
// Each step of a proof is found here first, and written out in full, so Coq has nothing to search
// for but linear arithmetic. Where a step is not found there is no file, and a `Failure::Limit`.
#pragma once

#include <cstdint>
#include <string>

#include "translate/lower/lower.hpp"
#include "translate/norms/norms.hpp"
#include "translate/raise/roles.hpp"

namespace ctc::prove {

struct Raising {
  const core::Program& source;           ///< With its ghosts, if it has norms.
  const translate::NormArgument* norms;  ///< Or null.
  const core::Program& raised;
  const translate::Roles& roles;
};

struct Lowering {
  const core::Program& exported;
  const translate::Stages& stages;
  const core::Program& lowered;
};

[[nodiscard]] std::string certificate_of(const Raising& raising, std::uint64_t budget);
[[nodiscard]] std::string certificate_of(const Lowering& lowering, std::uint64_t budget);

}  // namespace ctc::prove
