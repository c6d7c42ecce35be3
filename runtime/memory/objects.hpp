// The life of heap objects: making them, and freeing them when their last reference goes.
#pragma once

#include <gmp.h>

#include <cstdint>

#include "runtime/abi.hpp"

namespace ctc::runtime {

struct Number {
  Object header;
  mpz_t value;
};

template <class Layout = Object>
[[nodiscard]] Layout* object_of(Value value) {
  return reinterpret_cast<Layout*>(value - 1);  // NOLINT(performance-no-int-to-ptr): tagged words.
}

[[nodiscard]] inline Value value_of(void* object) { return reinterpret_cast<Value>(object) + 1; }

[[nodiscard]] inline Value* captures_of(Record* record) {
  return reinterpret_cast<Value*>(record + 1);
}

inline Value retain(Value value) {
  if (!is_small(value)) ++object_of(value)->references;
  return value;
}

inline void release(Value value) {
  if (!is_small(value)) ctc_release(value);
}

/// A number with one reference and any value.
[[nodiscard]] Number* new_number();

/// Releases every constant that has been computed, and empties its slot.
void forget_constants();

/// Forgets every object without freeing it, for a caller who is about to free the whole heap.
void disown_objects();

[[nodiscard]] std::uint64_t live_objects();

}  // namespace ctc::runtime
