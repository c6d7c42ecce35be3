// Proves that the constructors of high data, and `size`, are related to what the tables have.
//
// A new table has each field's views at that field's slot, which is what the predicate's rule asks.
// The rule also records that value and skeleton have one size, so `size` needs no induction.
#pragma once

#include "prove/tables/relation.hpp"

namespace ctc::prove {

[[nodiscard]] Related related_constructor(TableRelation& relation, core::Type data,
                                          std::size_t index);
[[nodiscard]] Related related_size(TableRelation& relation, core::Type data);

}  // namespace ctc::prove
