// Forms that are short for others, and are rewritten as soon as they are parsed.
#pragma once

#include <vector>

#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

/// `match (x, y) with | (p, q) => …` is `match x, y with | p, q => …`, which keeps the threads.
[[nodiscard]] syntax::Match without_written_tuples(syntax::Forest& forest, syntax::Match match);

/// `rec subject { cases }`. On a number it is `recursor` applied to a base, a step and the subject.
[[nodiscard]] syntax::ExpressionId recursor_by_cases(syntax::Forest& forest,
                                                     syntax::ExpressionId recursor,
                                                     syntax::ExpressionId subject,
                                                     std::vector<syntax::Fold::Case> cases);

}  // namespace ctc::frontend
