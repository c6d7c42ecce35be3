#include "runtime/memory/pages.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <memory>
#include <new>

#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::runtime {
namespace {

constexpr std::uint64_t free_share_for_reuse = 32;

// Pages come from the heap in runs, which grow with it.
constexpr std::uint64_t longest_early_run = 6;
constexpr std::uint64_t longest_run = 512;
constexpr std::uint64_t pages_per_new_page = 8;
constexpr std::uint64_t shortest_run_in_huge_pages = 256;

struct alignas(64) Page : PageStart {
  std::uint64_t words = 0;  ///< Of a block; 0 if it is wholly free.
  Page* older = nullptr;    ///< Among all pages.

  // Its place among the pages that wait to be used again, if it does.
  Page* next = nullptr;
  Page** link = nullptr;
};

struct Pages {
  std::array<Page*, pooled_words> waiting;  ///< By `words`.
  Page* newest;
  std::uint64_t count;
  std::byte* unused;
  std::uint64_t unused_count;
};

CTC_PER_THREAD Pages pages{};

std::uint64_t capacity_of(const Page& page) {
  return (page_bytes - sizeof(Page)) / sizeof(Value) / page.words;
}

void start_waiting(Page& page) {
  page.link = &pages.waiting[page.words];
  page.next = std::exchange(*page.link, &page);
  if (page.next != nullptr) page.next->link = &page.next;
}

void stop_waiting(Page& page) {
  if (page.next != nullptr) page.next->link = page.link;
  *std::exchange(page.link, nullptr) = page.next;
}

void add_run() {
  const std::uint64_t count = std::clamp(pages.count / pages_per_new_page,
                                         std::min(pages.count + 1, longest_early_run), longest_run);
  std::size_t room = (count + 1) * page_bytes;
  void* start = allocate(count * page_bytes, page_bytes);
  pages.unused = static_cast<std::byte*>(std::align(page_bytes, count * page_bytes, start, room));
  pages.unused_count = count;
  if (count >= shortest_run_in_huge_pages) madvise(start, count * page_bytes, MADV_HUGEPAGE);
}

void add_page() {
  if (pages.unused_count == 0) add_run();
  Page* const page = new (pages.unused) Page();
  page->older = std::exchange(pages.newest, page);
  pages.unused += page_bytes;
  --pages.unused_count;
  ++pages.count;
  start_waiting(*page);
}

void divide(Page& page, std::uint64_t words) {
  page.words = words;
  page.freed = value_of(&page + 1);
  const std::uint64_t stride = words * sizeof(Value);
  const Value last = page.freed + ((capacity_of(page) - 1) * stride);
  for (Value block = page.freed; block != last; block += stride) head_of(block) = block + stride;
  head_of(last) = 0;
}

std::uint64_t length_of(Value list) {
  std::uint64_t length = 0;
  for (; list != 0; list = head_of(list)) ++length;
  return length;
}

}  // namespace

CTC_PER_THREAD std::array<Value, pooled_words> ctc_free_lists{};

Value ctc_refill(std::uint64_t words) {
  if (pages.waiting[words] == nullptr && pages.waiting[0] == nullptr) add_page();
  Page& page = *pages.waiting[pages.waiting[words] != nullptr ? words : 0];
  stop_waiting(page);
  if (page.words == 0) divide(page, words);
  page.countdown = capacity_of(page) / free_share_for_reuse;
  return ctc_free_lists[words] = std::exchange(page.freed, 0);
}

[[gnu::noinline]] void ctc_review_page(PageStart* start) {
  Page& page = *static_cast<Page*>(start);
  if (page.link == nullptr) {
    page.countdown = capacity_of(page) - (capacity_of(page) / free_share_for_reuse);
  } else {
    stop_waiting(page);
    page.words = 0;
  }
  start_waiting(page);
}

std::uint64_t blocks_in_use() {
  std::uint64_t count = 0;
  for (const Page* page = pages.newest; page != nullptr; page = page->older) {
    if (page->words != 0) count += capacity_of(*page) - length_of(page->freed);
  }
  for (const Value list : ctc_free_lists) count -= length_of(list);
  return count;
}

void disown_pages() {
  pages = {};
  ctc_free_lists = {};
}

}  // namespace ctc::runtime
