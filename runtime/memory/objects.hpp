// The life of heap objects: making them, and freeing them when their last reference goes.
#pragma once

#include <gmp.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "runtime/abi.hpp"

namespace ctc::runtime {

struct Number {
  Object header;
  mpz_t value;
};

/// A number of two words at most, in a block of a page. GMP may read it, but not write to it.
struct ShortNumber {
  Number number;
  std::array<mp_limb_t, 2> limbs;
};

[[nodiscard]] inline bool is_short(const Number* number) { return number->header.captures != 0; }

template <class Layout = Object>
[[nodiscard]] Layout* object_of(Value value) {
  return reinterpret_cast<Layout*>(value - 1);  // NOLINT(performance-no-int-to-ptr): tagged words.
}

[[nodiscard]] inline Value value_of(void* object) { return reinterpret_cast<Value>(object) + 1; }

[[nodiscard]] inline Value* captures_of(Record* record) {
  return reinterpret_cast<Value*>(record + 1);
}

[[nodiscard]] inline std::uint64_t& head_of(Value object) {
  return *object_of<std::uint64_t>(object);
}

/// It is 0 for an object that is not a cell.
[[nodiscard]] inline std::uint32_t field_count_of(Value object) {
  return static_cast<std::uint32_t>(head_of(object) >> constructor_bits) & most_fields;
}

[[nodiscard]] inline bool is_cell(Value object) { return field_count_of(object) != 0; }
[[nodiscard]] inline Value* fields_in(Value cell) { return object_of<Value>(cell) + 1; }

[[nodiscard]] inline std::uint32_t constructor_of(Value data) {
  return static_cast<std::uint32_t>(is_small(data) ? data >> 1U
                                                   : head_of(data) % most_constructors);
}

inline Value retain(Value value) {
  if (!is_small(value)) head_of(value) += one_reference;
  return value;
}

inline void release(Value value) {
  if (!is_small(value)) ctc_release(value);
}

/// A number with one reference and any value.
[[nodiscard]] Number* new_number();
[[nodiscard]] Number* new_short_number();

/// A constructor with `fields` zeros, which can be released before all are filled in.
[[nodiscard]] Value new_data(std::uint32_t constructor, std::size_t fields);

/// Releases every constant that has been computed, and empties its slot.
void forget_constants();

/// Forgets every object without freeing it, for a caller who is about to free the whole heap.
void disown_objects();

[[nodiscard]] std::uint64_t live_objects();

}  // namespace ctc::runtime
