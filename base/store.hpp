// Nodes live in stores and refer to each other by typed 32-bit ids.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <ranges>
#include <utility>

namespace ctc {

template <class Id>
[[nodiscard]] constexpr std::uint32_t index_of(Id id) {
  return static_cast<std::uint32_t>(id);
}

/// A sequence indexed by `Id`. References to its elements survive `add`.
template <class Id, class Element>
class Store {
 public:
  Store() = default;
  explicit Store(std::size_t size, const Element& initial = {}) : elements_(size, initial) {}

  Id add(Element element) {
    elements_.push_back(std::move(element));
    return static_cast<Id>(elements_.size() - 1);
  }

  [[nodiscard]] Element& operator[](Id id) { return elements_[index_of(id)]; }
  [[nodiscard]] const Element& operator[](Id id) const { return elements_[index_of(id)]; }

  /// For side tables of a store that is still growing.
  [[nodiscard]] Element& extended_to(Id id) {
    if (index_of(id) >= size()) elements_.resize(std::size_t{index_of(id)} + 1);
    return (*this)[id];
  }

  [[nodiscard]] std::size_t size() const { return elements_.size(); }

  /// The ids in use at the time of the call.
  [[nodiscard]] auto ids() const {
    return std::views::iota(std::size_t{0}, size()) |
           std::views::transform([](std::size_t index) { return static_cast<Id>(index); });
  }

  [[nodiscard]] auto begin() { return elements_.begin(); }
  [[nodiscard]] auto end() { return elements_.end(); }
  [[nodiscard]] auto begin() const { return elements_.begin(); }
  [[nodiscard]] auto end() const { return elements_.end(); }

 private:
  std::deque<Element> elements_;
};

}  // namespace ctc
