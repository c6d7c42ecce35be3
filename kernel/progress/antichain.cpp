#include "kernel/progress/antichain.hpp"

namespace ctc::kernel {

bool Antichain::has(Comparison comparison, const Arcs& arcs, std::uint64_t& work) const {
  return !nodes_.empty() && search(0, arcs, comparison == Comparison::Weaker, work);
}

bool Antichain::search(std::uint32_t node, std::span<const Arc> rest, bool must_differ,
                       std::uint64_t& work) const {
  if (rest.empty()) return !must_differ;
  const Arc bound = rest.front();
  for (std::uint32_t next = nodes_[node].child; next != 0; next = nodes_[next].sibling) {
    ++work;
    const Arc arc = nodes_[next].arc;
    const bool as_weak =
        arc.is_new() || (arc.source == bound.source && (bound.strict || !arc.strict));
    if (as_weak && search(next, rest.subspan(1), must_differ && arc == bound, work)) return true;
  }
  return false;
}

void Antichain::insert(const Arcs& arcs) {
  if (nodes_.empty()) nodes_.emplace_back();
  std::uint32_t node = 0;
  for (const Arc arc : arcs) {
    std::uint32_t next = nodes_[node].child;
    while (next != 0 && nodes_[next].arc != arc) next = nodes_[next].sibling;
    if (next == 0) {
      next = static_cast<std::uint32_t>(nodes_.size());
      nodes_.push_back({.arc = arc, .sibling = nodes_[node].child});
      nodes_[node].child = next;
    }
    node = next;
  }
}

}  // namespace ctc::kernel
