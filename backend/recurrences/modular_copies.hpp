// Copies of the loops whose results are wanted only modulo a number, as in `fib n % m`.
//
// Sums and products keep congruences, so a copy may take the remainder of each value that goes to
// its result through those alone. It is then a recurrence with a modulus, whose far terms are
// short. Round by round it would be the slower, so it is only offered: the call becomes `if 0 then
// COPY else CALL`, for linear_recurrences.hpp to settle.
#pragma once

#include <cstddef>

#include "core/program.hpp"

namespace ctc::backend {

/// The numbers of some definitions.
struct ModularCopies {
  std::size_t first = 0;
  std::size_t end = 0;

  [[nodiscard]] bool has(core::DefinitionId id) const {
    return index_of(id) >= first && index_of(id) < end;
  }
};

/// Each copy takes the modulus as its last argument.
ModularCopies offer_modular_copies(core::Program& program);

/// The term, if it is such an offer.
[[nodiscard]] const core::Match* as_offer(const core::Program& program, core::TermId term,
                                          ModularCopies copies);

}  // namespace ctc::backend
