#include "runtime/memory/objects.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>
#include <utility>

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

constexpr std::size_t chunk_bytes = 1U << 14U;

// A freed number keeps its digits' memory for the next, so a loop over big numbers does not
// allocate.
constexpr std::size_t most_spare_numbers = 32;
constexpr int most_spare_limbs = 1 << 12;

struct Constant {
  Value* slot;
  Constant* next;
};

CTC_PER_THREAD std::array<Number*, most_spare_numbers> spare_numbers{};
CTC_PER_THREAD std::size_t spare_count = 0;
CTC_PER_THREAD std::uint64_t block_count = 0;  ///< Live, spare, in quarantine or on a free list.
CTC_PER_THREAD Constant* constants = nullptr;

bool is_pooled(std::size_t words) { return recycling && words < pooled_words; }

void add_to_pool(void* block, std::size_t words) {
  ctc_free_lists[words] = new (block) FreeBlock{ctc_free_lists[words]};
}

[[gnu::noinline]] void refill(std::size_t words) {
  auto* const chunk = static_cast<Value*>(allocate(chunk_bytes));
  const std::size_t count = chunk_bytes / sizeof(Value) / words;
  for (std::size_t index = count; index-- > 0;) add_to_pool(chunk + (index * words), words);
  block_count += count;
}

void* allocate_words(std::size_t words) {
  if (words >= pooled_words || ctc_free_lists[words] == nullptr) {
    if (!is_pooled(words)) {
      ++block_count;
      return allocate(words * sizeof(Value));
    }
    refill(words);
  }
  return std::exchange(ctc_free_lists[words], ctc_free_lists[words]->next);
}

void discard(FreedBlock block) {
  if (is_stressed) block = quarantine(block);
  if (block.is_pooled) return add_to_pool(block.start, block.words);
  if (block.start == nullptr) return;
  --block_count;
  deallocate(block.start, block.words * sizeof(Value));
}

void free_words(void* start, std::size_t words) { discard({start, words, is_pooled(words)}); }

std::size_t record_words(std::uint32_t captures) {
  return (sizeof(Record) / sizeof(Value)) + captures;
}

void free_record(Record* record) { free_words(record, record_words(record->header.captures)); }

void free_number(Number* number) {
  if (recycling && !is_stressed && spare_count < most_spare_numbers &&
      number->value->_mp_alloc <= most_spare_limbs) {
    spare_numbers[spare_count++] = number;
    return;
  }
  mpz_clear(number->value);
  forget_digits(number);
  discard({number, sizeof(Number) / sizeof(Value), false});
}

/// Says whether it was the last.
bool lose_reference(Value object) { return (head_of(object) -= one_reference) < one_reference; }

/// Frees an object and all that only it kept alive. The dead wait in lists, records threaded
/// through their heads and cells through their first fields, so that a chain of any length takes no
/// stack.
class Sweeper {
 public:
  void free_from(Value dead) {
    for (receive(dead); cells_ != 0 || records_ != 0;)
      cells_ != 0 ? free_next_cell() : free_next_record();
  }

 private:
  void drop(Value value) {
    if (!is_small(value) && lose_reference(value)) receive(value);
  }

  void receive(Value dead) {
    while (is_cell(dead)) {
      dead = std::exchange(fields_in(dead)[0], std::exchange(cells_, dead));
      if (is_small(dead) || !lose_reference(dead)) return;
    }
    if (object_of(dead)->kind == Kind::Number) return free_number(object_of<Number>(dead));
    head_of(dead) = std::exchange(records_, dead);
  }

  void free_next_cell() {
    const Value cell = std::exchange(cells_, fields_in(cells_)[0]);
    const std::uint32_t count = field_count_of(cell);
    for (std::uint32_t index = 1; index < count; ++index) drop(fields_in(cell)[index]);
    free_words(object_of(cell), 1 + count);
  }

  void free_next_record() {
    auto* const record = object_of<Record>(records_);
    records_ = record->header.head;
    if (record->header.kind == Kind::Evaluated) {
      drop(record->code);
    } else {
      for (std::uint32_t index = 0; index < record->header.captures; ++index)
        drop(captures_of(record)[index]);
    }
    free_record(record);
  }

  Value cells_ = 0;
  Value records_ = 0;
};

}  // namespace

CTC_PER_THREAD std::array<FreeBlock*, pooled_words> ctc_free_lists{};

Number* new_number() {
  if (spare_count > 0) {
    Number* const number = spare_numbers[--spare_count];
    number->header.head = one_reference;
    return number;
  }
  ++block_count;
  auto* const number = new (allocate(sizeof(Number))) Number{{one_reference, Kind::Number, 0}, {}};
  mpz_init(number->value);
  count_digits(number);
  return number;
}

Value new_data(std::uint32_t constructor, std::size_t fields) {
  if (fields == 0) return small(constructor);
  const Value cell = ctc_cell(head_of_new_cell(constructor, fields));
  std::fill_n(fields_in(cell), fields, small(0));
  return cell;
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
  ctc_free_lists = {};
  disown_quarantine();
  spare_count = 0;
  block_count = 0;
}

std::uint64_t live_objects() {
  std::uint64_t count = block_count - spare_count - blocks_in_quarantine();
  for (const FreeBlock* block : ctc_free_lists) {
    for (; block != nullptr; block = block->next) --count;
  }
  return count;
}

Value ctc_cell(std::uint64_t head) {
  return value_of(new (allocate_words(1 + (head & most_fields))) std::uint64_t{head});
}

void ctc_free_cell(Value cell) { free_words(object_of(cell), 1 + field_count_of(cell)); }

Value ctc_record(Kind kind, std::uint32_t captures, std::uint64_t code) {
  return value_of(new (allocate_words(record_words(captures)))
                      Record{{one_reference, kind, captures}, code});
}

Value ctc_frame(std::uint32_t slots) {
  const Value frame = ctc_record(Kind::Closure, slots, 0);
  std::fill_n(captures_of(object_of<Record>(frame)), slots, small(0));
  return frame;
}

void ctc_release(Value object) {
  if (lose_reference(object)) Sweeper().free_from(object);
}

void ctc_open(Value closure) {
  auto* const record = object_of<Record>(closure);
  if (lose_reference(closure)) return free_record(record);
  for (std::uint32_t index = 0; index < record->header.captures; ++index)
    retain(captures_of(record)[index]);
}

void ctc_remember(Value* slot, Value value) {
  // If allocating fails, no slot is left filled and unlisted.
  constants = new (allocate(sizeof(Constant))) Constant{slot, constants};
  *slot = value;
}

}  // namespace ctc::runtime
