// How much memory there is, and an allocator that stops at a limit with a message.
//
// Linux grants more than it has and then kills, so waiting for `malloc` to fail is not enough.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

namespace ctc::runtime {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::int64_t>::max();

/// In bytes; 0 asks for the default.
struct MemoryLimits {
  std::uint64_t stack = 0;
  std::uint64_t heap = 0;
  std::uint64_t number_bits = std::uint64_t{1} << 32U;  ///< Of a product or a power.
};

/// Below the first a number may be in words, which are not checked. GMP aborts at twice the second.
inline constexpr std::uint64_t lowest_bit_limit = 128;
inline constexpr std::uint64_t highest_bit_limit = std::uint64_t{1} << 35U;

/// The least of the machine's memory, its control group's, and what `ulimit` leaves.
[[nodiscard]] std::uint64_t available_memory();

/// The least limit of this process's control group and its ancestors, or `unlimited`. /proc and
/// /sys are looked for under `root`.
[[nodiscard]] std::uint64_t control_group_limit(std::string_view root = "");

/// Reads a positive size such as `4096`, `64K`, `512M` or `2G`.
[[nodiscard]] std::optional<std::uint64_t> parse_size(std::string_view text);

/// Limits `allocate`, and makes GMP use it.
void limit_heap(std::uint64_t bytes);
[[nodiscard]] std::uint64_t heap_limit();

/// It gives `slack` more, which is not charged for: so much is never to be touched or given back.
[[nodiscard]] void* allocate(std::size_t bytes, std::size_t slack = 0);
void deallocate(void* block, std::size_t bytes);

[[noreturn]] void past_heap_limit();

/// For when the system itself has no more to give.
[[noreturn]] void out_of_memory();

}  // namespace ctc::runtime
