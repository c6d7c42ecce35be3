// What a certificate says, before its proofs, and the theorems that say it after them.
//
// An equation is the CT definition, written by the export's own printer. Coq has no way to state a
// theorem ahead of its proof, so each statement is a definition. It takes as parameters those
// functions that have no T term, and that only the proofs can define.
#pragma once

#include <string>

#include "prove/certificates/certifier.hpp"

namespace ctc::prove {

struct Statements {
  std::string propositions;
  std::string theorems;
  Exprs lemmas;  ///< What the theorems need of the document.
};

/// The equations have been proved, and this proves the rest.
[[nodiscard]] Statements state_theorems(Certifier& certifier);

}  // namespace ctc::prove
