// The allocator of a library, which keeps a list of its blocks.
#include <algorithm>
#include <cstdlib>
#include <new>

#include "runtime/host.hpp"
#include "runtime/library/library.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/memory/objects.hpp"
#include "runtime/memory/region.hpp"

namespace ctc::runtime {
namespace {

// Small enough for `malloc` to hand it out again with no system call.
constexpr std::uint64_t library_region_bytes = 16U << 20U;

struct alignas(16) ListedBlock {
  ListedBlock* newer;
  ListedBlock* older;
  std::uint64_t charged;
  bool is_number;
};

thread_local ListedBlock* newest_block = nullptr;
thread_local std::int64_t room = 0;

ListedBlock* listing_of(void* block) { return static_cast<ListedBlock*>(block) - 1; }

void charge_block(ListedBlock& block, std::uint64_t bytes) {
  room += static_cast<std::int64_t>(block.charged) - static_cast<std::int64_t>(bytes);
  block.charged = bytes;
  if (room < 0) abandon_call(Outcome::OutOfMemory);
}

}  // namespace

void open_heap(std::uint64_t bytes) {
  room = static_cast<std::int64_t>(std::min(bytes, unlimited));
}

void close_heap() {
  disown_objects();
  release_region();
  while (newest_block != nullptr) {
    if (newest_block->is_number) mpz_clear(reinterpret_cast<Number*>(newest_block + 1)->value);
    deallocate(newest_block + 1, 0);
  }
}

void* allocate(std::size_t bytes, std::size_t slack) {
  void* const memory = std::malloc(sizeof(ListedBlock) + bytes + slack);
  if (memory == nullptr) abandon_call(Outcome::OutOfMemory);
  auto* const block = new (memory) ListedBlock{nullptr, newest_block, 0, false};
  if (newest_block != nullptr) newest_block->newer = block;
  newest_block = block;
  charge_block(*block, sizeof(ListedBlock) + bytes);
  return block + 1;
}

void deallocate(void* block, std::size_t /*bytes*/) {
  ListedBlock* const listed = listing_of(block);
  room += static_cast<std::int64_t>(listed->charged);
  (listed->newer != nullptr ? listed->newer->older : newest_block) = listed->older;
  if (listed->older != nullptr) listed->older->newer = listed->newer;
  std::free(listed);
}

void count_digits(Number* number) {
  ListedBlock& block = *listing_of(number);
  block.is_number = true;
  charge_block(block,
               sizeof(ListedBlock) + sizeof(Number) +
                   (static_cast<std::uint64_t>(number->value->_mp_alloc) * sizeof(mp_limb_t)));
}

void forget_digits(Number* number) {
  ListedBlock& block = *listing_of(number);
  block.is_number = false;
  charge_block(block, sizeof(ListedBlock) + sizeof(Number));
}

void number_too_long(std::uint64_t /*most_bits*/) { abandon_call(Outcome::OutOfMemory); }

void internal_fault(const char* /*what*/) { std::abort(); }

std::uint64_t region_bytes() { return library_region_bytes; }

}  // namespace ctc::runtime
