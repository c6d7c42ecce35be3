#include "runtime/memory.hpp"

#include <fcntl.h>
#include <gmp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <limits>

#include "runtime/failure.hpp"

namespace ctc::runtime {
namespace {

constexpr std::uint64_t unlimited = std::numeric_limits<std::int64_t>::max();

// Signed, since GMP may free blocks that it had before it used this allocator.
std::int64_t heap_used = 0;
std::int64_t heap_allowed = unlimited;

/// The number at `index` among those with which a system file begins.
std::optional<std::uint64_t> number_in(const char* path, int index = 0) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  std::array<char, 256> text{};
  const char* const end =
      text.data() + std::max<ssize_t>(read(file, text.data(), text.size() - 1), 0);
  close(file);
  std::uint64_t number = 0;
  for (const char* next = text.data(); index >= 0; --index) {
    const auto [stop, error] = std::from_chars(std::min(next, end), end, number);
    if (error != std::errc()) return std::nullopt;
    next = stop + 1;
  }
  return number;
}

std::uint64_t page_size() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

/// What a resource limit leaves, given the column of /proc/self/statm that counts against it.
std::uint64_t room_under(decltype(RLIMIT_AS) resource, int column) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const std::uint64_t used = number_in("/proc/self/statm", column).value_or(0) * page_size();
  return limit.rlim_cur - std::min<std::uint64_t>(limit.rlim_cur, used);
}

void charge(std::size_t added, std::size_t removed) {
  heap_used += static_cast<std::int64_t>(added) - static_cast<std::int64_t>(removed);
  if (heap_used <= heap_allowed) return;
  fail(Status::Limit,
       {"out of memory: the limit is ", Decimal(static_cast<std::uint64_t>(heap_allowed)).text(),
        " bytes; --memory raises it"});
}

void* reallocate(void* block, std::size_t old_bytes, std::size_t bytes) {
  charge(bytes, old_bytes);
  void* const moved = std::realloc(block, bytes);
  if (moved == nullptr) out_of_memory();
  return moved;
}

}  // namespace

std::uint64_t available_memory() {
  return std::min({static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_size(),
                   number_in("/sys/fs/cgroup/memory.max").value_or(unlimited),
                   number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes").value_or(unlimited),
                   room_under(RLIMIT_AS, 0), room_under(RLIMIT_DATA, 5)});
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  constexpr std::string_view units = "KMGT";
  const std::size_t unit =
      text.empty()
          ? std::string_view::npos
          : units.find(static_cast<char>(std::toupper(static_cast<unsigned char>(text.back()))));
  const std::size_t shift = unit == std::string_view::npos ? 0 : 10 * (unit + 1);
  if (shift != 0) text.remove_suffix(1);
  std::uint64_t number = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || stop != text.end() || number == 0 || number > unlimited >> shift) {
    return std::nullopt;
  }
  return number << shift;
}

void limit_heap(std::uint64_t bytes) {
  heap_allowed = static_cast<std::int64_t>(bytes);
  mp_set_memory_functions(allocate, reallocate, deallocate);
}

std::uint64_t heap_limit() {
  return heap_allowed != unlimited ? static_cast<std::uint64_t>(heap_allowed)
                                   : available_memory() / 2;
}

void* allocate(std::size_t bytes) { return reallocate(nullptr, 0, bytes); }

void deallocate(void* block, std::size_t bytes) {
  heap_used -= static_cast<std::int64_t>(bytes);
  std::free(block);
}

void out_of_memory() {
  fail(Status::Limit,
       {"out of memory: the system has no more to give; see `ulimit -v` and `ulimit -d`, or "
        "leave more for the heap with a smaller --stack"});
}

}  // namespace ctc::runtime
