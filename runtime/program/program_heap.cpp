#include "runtime/memory/memory.hpp"

#include <gmp.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "runtime/host.hpp"
#include "runtime/program/failure.hpp"

namespace ctc::runtime {
namespace {

// Signed, since GMP may free blocks that it had before it used this allocator.
std::int64_t heap_used = 0;
std::int64_t heap_allowed = unlimited;

void charge(std::size_t added, std::size_t removed) {
  heap_used += static_cast<std::int64_t>(added) - static_cast<std::int64_t>(removed);
  if (heap_used > heap_allowed) past_heap_limit();
}

void* reallocate(void* block, std::size_t old_bytes, std::size_t bytes) {
  charge(bytes, old_bytes);
  void* const resized = std::realloc(block, bytes);
  if (resized == nullptr) out_of_memory();
  return resized;
}

}  // namespace

void limit_heap(std::uint64_t bytes) {
  heap_allowed = static_cast<std::int64_t>(bytes);
  mp_set_memory_functions([](std::size_t size) { return allocate(size); }, reallocate, deallocate);
}

std::uint64_t heap_limit() {
  return heap_allowed != unlimited ? static_cast<std::uint64_t>(heap_allowed)
                                   : available_memory() / 2;
}

void* allocate(std::size_t bytes, std::size_t slack) {
  return reallocate(nullptr, slack, bytes + slack);
}

void deallocate(void* block, std::size_t bytes) {
  heap_used -= static_cast<std::int64_t>(bytes);
  std::free(block);
}

void number_too_long(std::uint64_t most_bits) {
  fail(Status::Limit,
       {"a number passed the limit of ", Decimal(most_bits).text(), " bits; --max-bits raises it"});
}

void internal_fault(const char* what) {
  complain_of_own_fault({what});
  _exit(static_cast<int>(Status::Fault));
}

std::uint64_t region_bytes() {
  constexpr std::int64_t most = 32U << 20U;
  return static_cast<std::uint64_t>(std::min(most, heap_allowed));
}

void past_heap_limit() {
  fail(Status::Limit, {"out of memory: the limit is ", Decimal(heap_limit()).text(),
                       " bytes; --memory raises it"});
}

void out_of_memory() {
  fail(Status::Limit,
       {"out of memory: the system has no more to give; see `ulimit -v` and `ulimit -d`, or "
        "leave more for the heap with a smaller --stack"});
}

}  // namespace ctc::runtime
