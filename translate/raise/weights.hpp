// A loop's measure, made exact: no call of the loop raises it, and each returning call lowers it.
//
// It is the measure, plus 1 at a position whose name is not on top of its stack, and plus 1 at a
// node that can be reached from the heads only by a call that falls.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "translate/raise/termination.hpp"

namespace ctc::translate {

/// A constant, plus the sizes at some positions.
struct Total {
  std::uint32_t constant = 0;
  std::vector<std::uint32_t> positions{};
};

/// The greatest of its totals.
using Weight = std::vector<Total>;

/// By node. `unfolding` is null unless `graph` is its graph.
[[nodiscard]] std::map<std::uint32_t, Weight> weights_of(const Part& loop,
                                                         const kernel::CallGraph& graph,
                                                         const Unfolding* unfolding);

}  // namespace ctc::translate
