// What a walk over a value has yet to do. It grows on the heap, within the heap's limit, so that a
// value's depth never becomes the machine's.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "runtime/memory/memory.hpp"

namespace ctc::runtime {

/// Last in, first out.
template <class Item>
class Agenda {
 public:
  Agenda() = default;
  Agenda(const Agenda&) = delete;
  Agenda& operator=(const Agenda&) = delete;
  ~Agenda() { give_back(); }

  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] Item& top() { return items_[count_ - 1]; }
  Item pop() { return items_[--count_]; }

  void push(Item item) {
    if (count_ == capacity_) grow();
    items_[count_++] = item;
  }

 private:
  void grow() {
    auto* const larger = static_cast<Item*>(allocate(2 * capacity_ * sizeof(Item)));
    std::copy_n(items_, count_, larger);
    give_back();
    items_ = larger;
    capacity_ *= 2;
  }

  void give_back() {
    if (items_ != first_few_.data()) deallocate(items_, capacity_ * sizeof(Item));
  }

  std::array<Item, 8> first_few_{};
  Item* items_ = first_few_.data();
  std::size_t capacity_ = first_few_.size();
  std::size_t count_ = 0;
};

}  // namespace ctc::runtime
