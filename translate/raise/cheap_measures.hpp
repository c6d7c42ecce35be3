// Chooses among the measures of a loop over data, so that raising computes few sizes.
//
// A size takes time in the whole of a value, however little of that the loop visits. A measure
// needs none if it is of numbers, or is one parameter that falls to direct fields. Setting calls
// aside never takes a measure from those that are left, so such measures can be taken greedily.
#pragma once

#include <cstdint>
#include <optional>

#include "base/budget.hpp"
#include "kernel/progress/measure.hpp"
#include "translate/raise/recursive_groups.hpp"

namespace ctc::translate {

class CheapMeasures {
 public:
  CheapMeasures(const RecursiveGroup& group, Budget& budget) : group_(group), budget_(budget) {}

  [[nodiscard]] bool needs_size(const kernel::Measure& measure) const;

  /// Whether each cycle of `calls`, and each loop inside one, has a measure that needs no size.
  bool can_do_without_sizes(const kernel::CallSet& calls);

  /// `found`, or a measure of the same cycle that leaves no size to the loops inside it.
  kernel::Measure improved(const kernel::CallSet& cycle, kernel::Measure found);

 private:
  std::optional<kernel::Measure> generated_by(const kernel::CallSet& cycle, std::uint32_t position);
  std::optional<kernel::Measure> without_size(const kernel::CallSet& cycle);
  std::optional<kernel::Measure> sum_of_all(const kernel::CallSet& cycle);

  const RecursiveGroup& group_;
  Budget& budget_;
};

/// If a parameter of `node` has the same value each time that `cycle` comes back there, the
/// positions that carry it round.
[[nodiscard]] std::optional<kernel::Positions> positions_that_keep(const kernel::CallGraph& graph,
                                                                   const kernel::CallSet& cycle,
                                                                   std::uint32_t node,
                                                                   std::uint32_t position);

}  // namespace ctc::translate
