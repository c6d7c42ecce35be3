// Any functions that satisfy the equations are the model's: group by group, by induction along
// calls.
#pragma once

#include "prove/certificates/certifier.hpp"

namespace ctc::prove {

struct Uniqueness {
  /// The definitions that it quantifies over, in order. The rest are the prelude's and the copies
  /// of helpers.
  Members quantified;

  /// It takes a function for each, then their equations, and then the entry's arguments.
  Expr lemma;
};

[[nodiscard]] Uniqueness prove_uniqueness(Certifier& certifier);

}  // namespace ctc::prove
