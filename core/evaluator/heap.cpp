#include "core/evaluator/heap.hpp"

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>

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

NodeId Heap::load(Type type, std::span<const mpz_class>& items) {
  struct Open {
    Cell cell;
    std::span<const Type> wanted;
  };
  std::vector<Open> open{{{}, {&type, 1}}};
  const auto fill = [&](NodeId value) {
    open.back().cell.last_field = add(Field{value, open.back().cell.last_field});
    open.back().wanted = open.back().wanted.subspan(1);
  };
  while (open.size() > 1 || !open.back().wanted.empty()) {
    if (open.back().wanted.empty()) {
      const NodeId finished = add(open.back().cell);
      open.pop_back();
      fill(finished);
      continue;
    }
    if (items.empty()) throw std::logic_error("the evaluator lacks an argument");
    const mpz_class& item = items.front();
    items = items.subspan(1);
    const Type next = open.back().wanted.front();
    if (next.is_number()) {
      fill(add_number(item));
    } else {
      const auto constructor = static_cast<std::uint32_t>(item.get_ui());
      open.push_back({{constructor, NodeId::Empty}, next.constructors().at(constructor).fields});
    }
  }
  return fields_of(open.back().cell).front();
}

std::vector<NodeId> Heap::fields_of(const Cell& cell) const {
  std::vector<NodeId> fields;
  for (NodeId id = cell.last_field; id != NodeId::Empty; id = std::get<Field>(nodes_[id]).earlier)
    fields.push_back(std::get<Field>(nodes_[id]).value);
  std::ranges::reverse(fields);
  return fields;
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
        [&](const Cell& cell) { reach(cell.last_field); },
        [&](const Field& field) {
          reach(field.earlier);
          reach(field.value);
        },
        [&](const Unfinished& unfinished) {
          reach(unfinished.environment);
          reach(unfinished.last_field);
        },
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
