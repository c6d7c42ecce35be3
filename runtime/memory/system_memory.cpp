// How much memory the system has to give, and how a user writes an amount of it.
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "runtime/memory/memory.hpp"

namespace ctc::runtime {
namespace {

/// The number at `index` among those with which a system file begins.
std::optional<std::uint64_t> number_in(const char* path, int index) {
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

}  // namespace

std::uint64_t available_memory() {
  return std::min({static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_size(),
                   control_group_limit(), room_under(RLIMIT_AS, 0), room_under(RLIMIT_DATA, 5)});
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

}  // namespace ctc::runtime
