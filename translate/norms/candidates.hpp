// The norms that are tried for a group, simplest first.
#pragma once

#include <map>
#include <vector>

#include "translate/norms/quantities.hpp"

namespace ctc::translate {

struct Candidates {
  std::vector<core::TermId> norms;

  /// So many come first: what the user suggests, the parameters, and the gaps in guards. The rest
  /// combine those.
  std::size_t simple = 0;
  std::size_t suggested = 0;
};

[[nodiscard]] std::map<core::DefinitionId, Candidates> candidates_for(
    kernel::Reasoner& reasoner, const std::vector<core::DefinitionId>& members, Detail detail);

}  // namespace ctc::translate
