// Proves that a match or a recursor is related to its form with tables, as a function of its
// handlers and then its subject.
//
// On high data that is induction on the predicate. The table stays the same throughout, and the
// views of each part are those of the table, through the window that the recursor has there.
#pragma once

#include "prove/tables/relation.hpp"

namespace ctc::prove {

struct Elimination {
  core::Type subject;
  core::Type result;
  bool recurses = false;

  auto operator<=>(const Elimination&) const = default;
};

[[nodiscard]] Related related_eliminator(TableRelation& relation, const Elimination& form);

}  // namespace ctc::prove
