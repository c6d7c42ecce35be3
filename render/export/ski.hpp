// Bracket abstraction: a T program over the combinators S and K, `0`, `succ` and `rec` alone.
//
// The result is source that reads back, at no higher level. `S` is a spelling of `succ`, so the
// combinator is `S'`.
#pragma once

#include <string>

#include "base/budget.hpp"
#include "base/text/unique_names.hpp"
#include "core/program.hpp"

namespace ctc::render {

/// The program has no cycle, derivation or data. `primitives` defines each primitive under its
/// name, and `is_keyword` tells the names that the source language keeps for itself.
[[nodiscard]] std::string to_ski(const core::Program& program, const core::Program& primitives,
                                 const text::UniqueNames::Predicate& is_keyword, Budget& budget);

}  // namespace ctc::render
