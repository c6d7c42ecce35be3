#include "runtime/memory/region.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <span>
#include <utility>

#include "runtime/host.hpp"
#include "runtime/memory/objects.hpp"
#include "runtime/memory/stress.hpp"

namespace ctc::runtime {
namespace {

// Under stress a part this small is compacted at every chance, and a region this small is checked.
// A larger one waits in proportion, or the time would be quadratic.
constexpr std::uint64_t bytes_always_stressed = 1U << 14U;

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
CTC_PER_THREAD void* region_start = nullptr;
CTC_PER_THREAD std::uint64_t region_size = 0;
CTC_PER_THREAD std::uint64_t oldest_pin = nowhere;
CTC_PER_THREAD std::uint64_t checks_skipped = 0;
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

void require(bool holds) {
  if (!holds) internal_fault("the region's invariant is broken");
}

/// Checks the invariant at `base`, and that every pointer is to a record.
void check_region(std::uint64_t base) {
  const auto bottom = reinterpret_cast<std::uint64_t>(region_start);
  if (++checks_skipped * bytes_always_stressed < world->top - bottom) return;
  checks_skipped = 0;
  const auto is_record = [](std::uint64_t at) {
    const Kind kind = kind_of(record_at(at + 1));
    return kind >= Kind::Closure && kind <= Kind::Evaluated &&
           at + bytes_of(record_at(at + 1)) <= world->top;
  };
  require(base <= world->top && world->floor <= world->top);
  for (std::uint64_t at = bottom; at < world->top; at += bytes_of(record_at(at + 1))) {
    require(is_record(at));
    for (const Value field : traced_in(record_at(at + 1))) {
      if (is_small(field)) continue;
      require(field > bottom && field < world->top && is_record(field - 1));
      const auto passes = [&](std::uint64_t line) { return at < line && field > line; };
      if (passes(base) || passes(world->floor))
        require(at + 1 >= oldest_pin && field < world->floor);
    }
  }
}

/// The lowest address that the part which begins at `base` can be reused from.
std::uint64_t reusable_from(std::uint64_t base) {
  if (is_stressed) check_region(base);
  if (oldest_pin >= base) {
    oldest_pin = nowhere;
    world->floor = 0;
  }
  return std::max(base, world->floor);
}

/// `used` is the end of what has been written.
void lower_top(std::uint64_t top, std::uint64_t used) {
  if (is_stressed) std::memset(record_at(top + 1), poison, used - top);
  world->top = top;
}

/// How much a part may grow before it is compacted again.
std::uint64_t growth_allowed(std::uint64_t live) {
  if (is_stressed) return live < bytes_always_stressed ? 0 : live / 8;
  return std::max(nursery_bytes, live);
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
    lower_top(start_ + (free_ - end_), free_);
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

bool open_region(WordWorld& target) {
  if (region_start == nullptr) region_start = std::malloc(region_size = region_bytes());
  world = &target;
  world->top = world->base = reinterpret_cast<std::uint64_t>(region_start);
  // A compaction needs as much again above the top.
  world->end = world->top + (region_size / 2);
  world->floor = 0;
  oldest_pin = nowhere;
  allowance_count = 0;
  return region_start != nullptr;
}

void release_region() { std::free(std::exchange(region_start, nullptr)); }

std::uint64_t ctc_word_force_number(Value thunk) {
  const std::uint64_t mark = world->top;
  const std::uint64_t value = run(thunk, 0);
  ctc_word_unwind(mark);
  return value;
}

std::uint64_t ctc_word_force_function(Value thunk) {
  const Value closure = run(thunk, 1);
  if (thunk < std::max(world->base, world->floor) && closure > thunk) {
    world->floor = world->top;
    oldest_pin = std::min(oldest_pin, thunk);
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

void ctc_word_unwind(std::uint64_t mark) { lower_top(reusable_from(mark), world->top); }

void ctc_word_collect(Value* roots, std::uint64_t count) {
  const std::uint64_t start = reusable_from(world->base);
  while (allowance_count > 0 && allowances[allowance_count - 1].base > start) --allowance_count;
  const bool has_allowance = allowance_count > 0 && allowances[allowance_count - 1].base == start;
  if (world->top <
      (has_allowance ? allowances[allowance_count - 1].top : start + growth_allowed(0)))
    return;
  Compaction(start).run({roots, count});
  if (!has_allowance && allowance_count < allowances.size()) ++allowance_count;
  allowances[allowance_count - 1] = {start, world->top + growth_allowed(world->top - start)};
}

}  // namespace ctc::runtime
