// Finds the terms whose types inference would lose.
//
// Definitions and the binders of λs are printed with their types, and those settle all that is
// passed or returned. That leaves the value of a `let` and what is matched or measured, where only
// a constructor can leave a part of its type open. What stays open is read as N.
#pragma once

#include "core/program.hpp"
#include "frontend/printing/naming.hpp"

namespace ctc::frontend {

/// Whether `term`, as it is printed, has its type with no help from around it.
[[nodiscard]] bool shows_its_type(const core::Program& program, const LocalNames& names,
                                  core::TermId term);

}  // namespace ctc::frontend
