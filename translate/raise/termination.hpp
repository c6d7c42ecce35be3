// Why a recursive group terminates, as nested loops that each have a measure.
//
// The calls on which a measure falls are set aside, and what cycles are left are loops inside it.
// Raising makes a recursor of each loop; `check --explain` puts them into words.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/budget.hpp"
#include "kernel/progress/measure.hpp"
#include "translate/raise/recursive_groups.hpp"
#include "translate/raise/unfolding.hpp"

namespace ctc::translate {

/// A strongly connected part of a call graph. Inside an `Unfolded` part, nodes and calls are those
/// of its unfolding.
struct Part {
  enum class Kind : std::uint8_t { Plain, Loop, Unfolded };

  Kind kind = Kind::Plain;
  std::vector<std::uint32_t> entries;  ///< The nodes at which calls from outside the part arrive.

  kernel::Measure measure{};

  /// The calls that go round the loop again. They are the falling calls, or, where that costs no
  /// more, the calls back to the one entry, so that no other node has to be told apart from it.
  kernel::CallSet returning{};

  /// The entries, and then the other nodes at which returning calls arrive.
  std::vector<std::uint32_t> heads{};

  std::shared_ptr<const Unfolding> unfolding{};

  /// What is left of a loop without its returning calls, or all of an unfolding. Callees come
  /// first.
  std::vector<Part> inner{};
};

/// What a plan should have few of.
enum class Economy : std::uint8_t { Loops, Sizes };

/// The group must progress.
[[nodiscard]] Part plan_termination(const RecursiveGroup& group, Economy economy, Budget& budget);

/// The parts of any progressing graph, where each of its nodes is an entry.
[[nodiscard]] std::vector<Part> plan_from_all(const kernel::CallGraph& graph, std::uint32_t nodes,
                                              Budget& budget);

/// The program as simplified terms in which the threads of each recursive group run through its
/// definitions' parameters, and not through λs further in.
[[nodiscard]] core::Program with_threads_in_parameters(const core::Program& program,
                                                       Budget& budget);

}  // namespace ctc::translate
