#include "runtime/memory/objects.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>

#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/memory/stress.hpp"

namespace ctc::runtime {
namespace {

// The sanitizers can see a use after free only if every block goes back to `free`.
#ifdef CTC_SANITIZE
constexpr bool recycling = false;
#else
constexpr bool recycling = true;
#endif

constexpr std::uint32_t pooled_captures = 16;
constexpr std::size_t chunk_bytes = 1U << 14U;

// A freed number keeps its digits' memory for the next, so a loop over big numbers does not
// allocate.
constexpr std::size_t most_spare_numbers = 32;
constexpr int most_spare_limbs = 1 << 12;

struct FreeBlock {
  FreeBlock* next;
};

struct Constant {
  Value* slot;
  Constant* next;
};

CTC_PER_THREAD std::array<FreeBlock*, pooled_captures> pools{};
CTC_PER_THREAD std::array<Number*, most_spare_numbers> spare_numbers{};
CTC_PER_THREAD std::size_t spare_count = 0;
CTC_PER_THREAD std::uint64_t live_count = 0;
CTC_PER_THREAD Constant* constants = nullptr;

void discard(void* block, std::size_t bytes) {
  is_stressed ? quarantine(block, bytes) : deallocate(block, bytes);
}

std::size_t record_bytes(std::uint32_t captures) {
  return sizeof(Record) + (captures * sizeof(Value));
}
bool is_pooled(std::uint32_t captures) {
  return recycling && !is_stressed && captures < pooled_captures;
}

void add_to_pool(void* block, std::uint32_t captures) {
  pools[captures] = new (block) FreeBlock{pools[captures]};
}

[[gnu::noinline]] void refill(std::uint32_t captures) {
  const std::size_t bytes = record_bytes(captures);
  char* const chunk = static_cast<char*>(allocate(chunk_bytes));
  for (std::size_t index = chunk_bytes / bytes; index-- > 0;)
    add_to_pool(chunk + (index * bytes), captures);
}

void* allocate_record(std::uint32_t captures) {
  ++live_count;
  if (!is_pooled(captures)) return allocate(record_bytes(captures));
  if (pools[captures] == nullptr) refill(captures);
  FreeBlock* const block = pools[captures];
  pools[captures] = block->next;
  return block;
}

void free_record(Record* record) {
  --live_count;
  const std::uint32_t captures = record->header.captures;
  is_pooled(captures) ? add_to_pool(record, captures) : discard(record, record_bytes(captures));
}

void free_number(Number* number) {
  --live_count;
  if (recycling && !is_stressed && spare_count < most_spare_numbers &&
      number->value->_mp_alloc <= most_spare_limbs) {
    spare_numbers[spare_count++] = number;
    return;
  }
  mpz_clear(number->value);
  discard(number, sizeof(Number));
}

/// Frees a record and all that only it kept alive. The dead wait in a list threaded through their
/// counts, so that a chain of any length takes no stack.
void free_records(Value first) {
  Value waiting = first;
  const auto drop = [&](Value value) {
    if (is_small(value) || --object_of(value)->references != 0) return;
    if (object_of(value)->kind == Kind::Number) return free_number(object_of<Number>(value));
    object_of(value)->references = waiting;
    waiting = value;
  };
  while (waiting != 0) {
    auto* const record = object_of<Record>(waiting);
    waiting = record->header.references;
    if (record->header.kind == Kind::Evaluated) {
      drop(record->code);
    } else {
      for (std::uint32_t index = 0; index < record->header.captures; ++index)
        drop(captures_of(record)[index]);
    }
    free_record(record);
  }
}

}  // namespace

Number* new_number() {
  ++live_count;
  if (spare_count > 0) {
    Number* const number = spare_numbers[--spare_count];
    number->header.references = 1;
    return number;
  }
  auto* const number = new (allocate(sizeof(Number))) Number{{1, Kind::Number, 0}, {}};
  mpz_init(number->value);
  count_digits(number);
  return number;
}

void forget_constants() {
  while (constants != nullptr) {
    const Constant constant = *constants;
    deallocate(constants, sizeof(Constant));
    constants = constant.next;
    release(*constant.slot);
    *constant.slot = not_computed;
  }
}

void disown_objects() {
  for (; constants != nullptr; constants = constants->next) *constants->slot = not_computed;
  pools = {};
  disown_quarantine();
  spare_count = 0;
  live_count = 0;
}

std::uint64_t live_objects() { return live_count; }

Value ctc_record(Kind kind, std::uint32_t captures, std::uint64_t code) {
  return value_of(new (allocate_record(captures)) Record{{1, kind, captures}, code});
}

Value ctc_frame(std::uint32_t slots) {
  const Value frame = ctc_record(Kind::Closure, slots, 0);
  std::fill_n(captures_of(object_of<Record>(frame)), slots, small(0));
  return frame;
}

void ctc_release(Value object) {
  if (--object_of(object)->references != 0) return;
  object_of(object)->kind == Kind::Number ? free_number(object_of<Number>(object))
                                          : free_records(object);
}

void ctc_open(Value closure) {
  auto* const record = object_of<Record>(closure);
  if (--record->header.references == 0) return free_record(record);
  for (std::uint32_t index = 0; index < record->header.captures; ++index)
    retain(captures_of(record)[index]);
}

void ctc_remember(Value* slot, Value value) {
  // If allocating fails, no slot is left filled and unlisted.
  constants = new (allocate(sizeof(Constant))) Constant{slot, constants};
  *slot = value;
}

}  // namespace ctc::runtime
