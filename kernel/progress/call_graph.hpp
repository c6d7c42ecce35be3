// The part of a coderivation that decides progress: cycle heads, and the threads between them.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "base/store.hpp"

namespace ctc::kernel {

/// Where a position gets its thread from. No rule of CT gives a position two sources.
struct Arc {
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  std::uint32_t source = none;
  bool strict = false;  ///< The thread progresses on the way.

  [[nodiscard]] bool is_new() const { return source == none; }
  auto operator<=>(const Arc&) const = default;
};

/// An arc for each position of the target.
using Arcs = std::vector<Arc>;

[[nodiscard]] Arcs identity_arcs(std::size_t length);

/// The threads along `first` and then `second`.
[[nodiscard]] Arcs compose(const Arcs& first, const Arcs& second);

/// For the arcs of a loop, the positions whose threads go round it for ever, cycle by cycle.
[[nodiscard]] std::vector<std::vector<std::uint32_t>> orbits_of(const Arcs& loop);

enum class CallId : std::uint32_t {};

struct Call {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  Arcs arcs;
};

using CallGraph = Store<CallId, Call>;

/// A strongly connected set of calls.
using CallSet = std::vector<CallId>;

[[nodiscard]] CallSet all_calls(const CallGraph& graph);

/// The strongly connected components of `calls`, callees first, less the calls that are on no
/// cycle.
[[nodiscard]] std::vector<CallSet> cycles_among(const CallGraph& graph,
                                                std::span<const CallId> calls);

[[nodiscard]] std::vector<CallSet> cycles_of(const CallGraph& graph);

}  // namespace ctc::kernel
