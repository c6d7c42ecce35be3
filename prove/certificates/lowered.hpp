// Proves that a T program satisfies the equations of its lowering.
//
// Each lowered definition means a term of T: its source, with the oracles put in. Those meanings
// satisfy the equations by cases, each with one step of its recursor at most. Where data became
// tables first, the meanings have those, and tables/ proves that the entry is the same without.
#pragma once

#include "prove/certificates/certifier.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::prove {

void prove_lowered(Certifier& certifier, const core::Program& lowered,
                   const translate::Stages& stages);

}  // namespace ctc::prove
