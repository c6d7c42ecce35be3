// Small blocks, in pages that each hold one size (after Leijen, Zorn and de Moura's mimalloc).
//
// One free list for a size would soon be in random order, and each step along it, or along what is
// built from it, a cache miss. So a block is freed to its own page, and allocation uses up the
// freed blocks of one page before it turns to the next. A page is used again once an eighth of it
// is free, which makes turning rare. One that is wholly free starts afresh, in order and for any
// size.
#pragma once

#include <cstdint>
#include <utility>

#include "runtime/abi.hpp"
#include "runtime/memory/objects.hpp"

namespace ctc::runtime {

[[nodiscard]] inline Value take_block(std::uint64_t words) {
  const Value block = ctc_free_lists[words] != 0 ? ctc_free_lists[words] : ctc_refill(words);
  ctc_free_lists[words] = head_of(block);
  return block;
}

inline void return_block(Value block) {
  auto* const page = object_of<PageStart>((block & ~(page_bytes - 1)) + 1);
  head_of(block) = std::exchange(page->freed, block);
  if (--page->countdown == 0) ctc_review_page(page);
}

/// It walks the free lists, so that making and freeing a block need not count.
[[nodiscard]] std::uint64_t blocks_in_use();

/// Forgets every page without freeing it, for a caller who is about to free the whole heap.
void disown_pages();

}  // namespace ctc::runtime
