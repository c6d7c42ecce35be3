#include "runtime/memory/objects.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>
#include <utility>

#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/memory/pages.hpp"
#include "runtime/memory/stress.hpp"

namespace ctc::runtime {
namespace {

// The sanitizers can see a number that is used after it is freed only if it goes back to `free`.
#ifdef CTC_SANITIZE
constexpr bool recycling = false;
#else
constexpr bool recycling = true;
#endif

// A freed number keeps its digits' memory for the next, so a loop over big numbers does not
// allocate.
constexpr std::size_t most_spare_numbers = 32;
constexpr int most_spare_limbs = 1 << 12;

constexpr std::size_t short_number_words = sizeof(ShortNumber) / sizeof(Value);

struct Constant {
  Value* slot;
  Constant* next;
};

CTC_PER_THREAD std::array<Number*, most_spare_numbers> spare_numbers{};
CTC_PER_THREAD std::size_t spare_count = 0;
CTC_PER_THREAD std::uint64_t block_count = 0;  ///< Outside pages: live, spare or in quarantine.
CTC_PER_THREAD Constant* constants = nullptr;

bool is_pooled(std::size_t words) { return words < pooled_words; }

[[gnu::noinline]] void discard(FreedBlock block) {
  if (is_stressed) block = quarantine(block);
  if (block.is_pooled) return return_block(value_of(block.start));
  if (block.start == nullptr) return;
  --block_count;
  deallocate(block.start, block.words * sizeof(Value));
}

void free_words(Value block, std::size_t words) {
  if (is_pooled(words) && !is_stressed) return return_block(block);
  discard({object_of(block), words, is_pooled(words)});
}

std::size_t record_words(std::uint32_t captures) {
  return (sizeof(Record) / sizeof(Value)) + captures;
}

[[gnu::noinline]] void free_number(Number* number) {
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

/// Frees an object and all that only it kept alive. The dead wait in a list through their heads,
/// so that a chain of any length takes no stack.
class Sweeper {
 public:
  void free_from(Value dead) {
    for (next_ = dead; next_ != 0;) {
      const Value object = std::exchange(next_, 0);
      is_cell(object) ? free_cell(object) : free_other(object);
      if (next_ == 0 && waiting_ != 0) resume();
    }
  }

 private:
  void drop(Value value) {
    if (is_small(value) || !lose_reference(value)) return;
    if (const Value later = std::exchange(next_, value); later != 0)
      head_of(later) = (std::exchange(waiting_, later) << field_bits) | field_count_of(later);
  }

  void resume() {
    next_ = waiting_;
    waiting_ = head_of(next_) >> field_bits;
    head_of(next_) = head_of_new_cell(0, head_of(next_) & most_fields);
  }

  void free_cell(Value cell) {
    const std::uint32_t count = field_count_of(cell);
    std::for_each_n(fields_in(cell), count, [&](Value field) { drop(field); });
    free_words(cell, 1 + count);
  }

  void free_other(Value object) {
    auto* const record = object_of<Record>(object);
    if (record->header.kind == Kind::Number) {
      auto* const number = object_of<Number>(object);
      return is_short(number) ? free_words(object, short_number_words) : free_number(number);
    }
    if (record->header.kind == Kind::Evaluated) {
      drop(record->code);
    } else {
      std::for_each_n(captures_of(record), record->header.captures,
                      [&](Value capture) { drop(capture); });
    }
    free_words(object, record_words(record->header.captures));
  }

  Value next_ = 0;
  Value waiting_ = 0;
};

}  // namespace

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

Number* new_short_number() {
  auto* const block = object_of<ShortNumber>(take_block(short_number_words));
  block->number = {{one_reference, Kind::Number, 1}, {{0, 0, block->limbs.data()}}};
  return &block->number;
}

Value new_data(std::uint32_t constructor, std::size_t fields) {
  if (fields == 0) return small(constructor);
  const Value cell = ctc_allocate(1 + fields);
  head_of(cell) = head_of_new_cell(constructor, fields);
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
  disown_pages();
  disown_quarantine();
  spare_count = 0;
  block_count = 0;
}

std::uint64_t live_objects() {
  return blocks_in_use() + block_count - spare_count - blocks_in_quarantine();
}

Value ctc_allocate(std::uint64_t words) {
  if (is_pooled(words)) return take_block(words);
  ++block_count;
  return value_of(allocate(words * sizeof(Value)));
}

void ctc_deallocate(Value object, std::uint64_t words) { free_words(object, words); }

Value ctc_frame(std::uint32_t slots) {
  const Value frame = ctc_allocate(record_words(slots));
  new (object_of(frame)) Record{{one_reference, Kind::Closure, slots}, 0};
  std::fill_n(captures_of(object_of<Record>(frame)), slots, small(0));
  return frame;
}

// So that the sweeper stays in registers.
[[gnu::flatten]] void ctc_release(Value object) {
  if (lose_reference(object)) Sweeper().free_from(object);
}

void ctc_remember(Value* slot, Value value) {
  // If allocating fails, no slot is left filled and unlisted.
  constants = new (allocate(sizeof(Constant))) Constant{slot, constants};
  *slot = value;
}

}  // namespace ctc::runtime
