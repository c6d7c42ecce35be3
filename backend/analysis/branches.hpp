// What a `match` on a number and one on data have in common: a scrutinee, and then one branch.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

struct Choice {
  core::TermId scrutinee;
  std::vector<core::TermId> branches{};
};

/// Nothing unless the term is a `Match` or a `Case`.
[[nodiscard]] std::optional<Choice> choice_of(const core::Program& program, core::TermId term);

/// The subterms of which one gives the term its value: the body of a `let`, or the branches of a
/// choice. Other forms have none.
[[nodiscard]] std::vector<core::TermId> tails_of(const core::Program& program, core::TermId term);

/// A `let` or a choice, with `change` applied to each of its tails.
template <class Change>
core::TermId map_tails(core::Program& program, core::TermId term, const Change& change) {
  bool is_first = true;
  return map_children(program, term, [&](core::TermId child) {
    return std::exchange(is_first, false) ? child : change(child);
  });
}

}  // namespace ctc::backend
