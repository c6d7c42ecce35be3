#include "runtime/memory/region.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <span>

#include "runtime/host.hpp"
#include "runtime/memory/objects.hpp"

namespace ctc::runtime {
namespace {

// A floor can keep garbage. Counting references cannot, so past this the general version takes
// over.
constexpr std::uint64_t most_bytes_under_floor = 8U << 20U;

constexpr std::uint64_t nowhere = std::numeric_limits<std::uint64_t>::max();

// The shape of a record that has been copied. Its code is then its new address.
constexpr std::uint64_t moved = 0;
static_assert(shape_of(Kind::Number, 0, 0) == moved, "no record is a number");

/// After a compaction, the top at which the next one with this base pays.
struct Allowance {
  std::uint64_t base;
  std::uint64_t top;
};

CTC_PER_THREAD WordWorld* world = nullptr;
CTC_PER_THREAD std::uint64_t oldest_pinning_thunk = nowhere;
CTC_PER_THREAD std::array<Allowance, 64> allowances{};
CTC_PER_THREAD std::size_t allowance_count = 0;

WordRecord* record_at(Value value) { return object_of<WordRecord>(value); }
Value* fields_of(WordRecord* record) { return reinterpret_cast<Value*>(record + 1); }
Kind kind_of(const WordRecord* record) { return static_cast<Kind>(record->shape & 0xFFU); }
std::uint64_t captures_in(const WordRecord* record) { return record->shape >> 36U; }
std::uint64_t bytes_of(const WordRecord* record) {
  return sizeof(WordRecord) + (captures_in(record) * sizeof(Value));
}
std::span<Value> traced_in(WordRecord* record) {
  return {fields_of(record), (record->shape >> 8U) & 0xFFFFFFFU};
}

/// `mark`, or the floor if a thunk below `mark` still needs it.
std::uint64_t lowest_top(std::uint64_t mark) {
  if (oldest_pinning_thunk >= mark) {
    oldest_pinning_thunk = nowhere;
    world->floor = 0;
  }
  return std::max(mark, world->floor);
}

std::uint64_t run(Value thunk, std::uint64_t traced) {
  WordRecord* const record = record_at(thunk);
  const std::uint64_t outer_base = world->base;
  world->base = world->top;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): generated code stores its address as a word.
  const std::uint64_t value = reinterpret_cast<std::uint64_t (*)(Value)>(record->code)(thunk);
  world->base = outer_base;
  record->shape = shape_of(Kind::Evaluated, captures_in(record), traced);
  return fields_of(record)[0] = value;
}

bool is_evaluated(Value value) {
  return is_small(value) || kind_of(record_at(value)) != Kind::Thunk;
}

/// Cheney's algorithm: what is live goes above the top, with the addresses it will have at `start`.
class Compaction {
 public:
  explicit Compaction(std::uint64_t start) : start_(start), end_(world->top), free_(end_) {}

  void run(std::span<Value> roots) {
    for (Value& root : roots) forward(root);
    for (std::uint64_t scanned = end_; scanned < free_;
         scanned += bytes_of(record_at(scanned + 1))) {
      for (Value& field : traced_in(record_at(scanned + 1))) forward(field);
    }
    std::memmove(record_at(start_ + 1), record_at(end_ + 1), free_ - end_);
    world->top = start_ + (free_ - end_);
  }

 private:
  void forward(Value& value) {
    if (is_small(value) || value < start_) return;
    WordRecord* const record = record_at(value);
    if (record->shape != moved) {
      const std::uint64_t bytes = bytes_of(record);
      std::memcpy(record_at(free_ + 1), record, bytes);
      *record = {start_ + (free_ - end_) + 1, moved};
      free_ += bytes;
    }
    value = record->code;
  }

  std::uint64_t start_;
  std::uint64_t end_;
  std::uint64_t free_;
};

}  // namespace

void open_region(WordWorld& target) {
  const RegionMemory region = acquire_region();
  world = &target;
  world->top = world->base = reinterpret_cast<std::uint64_t>(region.start);
  // A compaction needs as much again above the top.
  world->end = world->top + (region.bytes / 2);
  world->floor = 0;
  oldest_pinning_thunk = nowhere;
  allowance_count = 0;
}

std::uint64_t ctc_word_force_number(Value thunk) {
  const std::uint64_t mark = world->top;
  const std::uint64_t value = run(thunk, 0);
  ctc_word_unwind(mark);
  return value;
}

std::uint64_t ctc_word_force_function(Value thunk) {
  const Value closure = run(thunk, 1);
  if (thunk < world->base && closure > thunk) {
    world->floor = world->top;
    oldest_pinning_thunk = std::min(oldest_pinning_thunk, thunk);
    if (world->floor - oldest_pinning_thunk > most_bytes_under_floor) abandon_attempt();
  }
  return closure;
}

std::uint64_t ctc_word_is_cheap_closure(Value value) {
  WordRecord* record = record_at(value);
  if (kind_of(record) == Kind::Evaluated) record = record_at(fields_of(record)[0]);
  return kind_of(record) == Kind::CheapClosure &&
                 std::ranges::all_of(traced_in(record), is_evaluated)
             ? 1
             : 0;
}

void ctc_word_unwind(std::uint64_t mark) { world->top = lowest_top(mark); }

void ctc_word_collect(Value* roots, std::uint64_t count) {
  const std::uint64_t start = lowest_top(world->base);
  while (allowance_count > 0 && allowances[allowance_count - 1].base > start) --allowance_count;
  const bool has_allowance = allowance_count > 0 && allowances[allowance_count - 1].base == start;
  if (world->top < (has_allowance ? allowances[allowance_count - 1].top : start + nursery_bytes))
    return;
  Compaction(start).run({roots, count});
  if (!has_allowance && allowance_count < allowances.size()) ++allowance_count;
  allowances[allowance_count - 1] = {start,
                                     world->top + std::max(nursery_bytes, world->top - start)};
}

}  // namespace ctc::runtime
