#include "core/evaluator/heap.hpp"

#include <algorithm>
#include <limits>
#include <new>

#include "base/visit.hpp"

namespace ctc::core::heap {

NodeId Heap::add(const Node& node) {
  ++allocated_;
  if (free_.empty()) {
    if (nodes_.size() == std::numeric_limits<std::uint32_t>::max()) throw std::bad_alloc();
    return nodes_.add(node);
  }
  const NodeId id = free_.back();
  free_.pop_back();
  nodes_[id] = node;
  return id;
}

NodeId Heap::add_number(const mpz_class& number) {
  if (number.fits_uint_p()) return add(Small{static_cast<std::uint32_t>(number.get_ui())});
  const NodeId id = add(Large{});
  large_.emplace(id, number);
  limbs_ += mpz_size(number.get_mpz_t());
  allocated_ += mpz_size(number.get_mpz_t());
  return id;
}

const mpz_class& Heap::number(NodeId id, mpz_class& scratch) const {
  const auto* small = std::get_if<Small>(&nodes_[id]);
  if (small == nullptr) return large_.at(id);
  scratch = small->value;
  return scratch;
}

void Heap::mark(NodeId root) {
  marked_.resize(nodes_.size());
  const auto reach = [&](NodeId id) {
    if (marked_[index_of(id)]) return;
    marked_[index_of(id)] = true;
    to_mark_.push_back(id);
  };
  for (reach(root); !to_mark_.empty();) {
    const Node& node = nodes_[to_mark_.back()];
    to_mark_.pop_back();
    by_cases(
        node,
        [&](const Link& link) {
          reach(link.rest);
          reach(link.value);
        },
        [&](const Recursion& recursion) {
          reach(recursion.environment);
          reach(recursion.counter);
        },
        [&](const Suspension& suspension) { reach(suspension.environment); },
        [&](const Closure& closure) { reach(closure.environment); },
        [&](const Forward& forward) { reach(forward.value); }, [](const auto&) {});
  }
}

void Heap::sweep() {
  mark(NodeId::Empty);
  std::erase_if(large_, [&](const auto& entry) { return !marked_[index_of(entry.first)]; });
  limbs_ = 0;
  for (const auto& [id, number] : large_) limbs_ += mpz_size(number.get_mpz_t());
  free_.clear();
  for (const NodeId id : nodes_.ids()) {
    if (!marked_[index_of(id)]) free_.push_back(id);
  }
  marked_.clear();
  allocated_ = 0;
  allowance_ = std::max({least_allowance, free_.size(), nodes_.size() / 2});
}

}  // namespace ctc::core::heap
