// Tells the prelude's places from the user's, which are the ones that a message should name.
#pragma once

#include <cstdint>
#include <limits>

#include "base/error.hpp"

namespace ctc::core {

/// The `file` of a `Location` in the prelude.
inline constexpr std::uint32_t prelude_file = std::numeric_limits<std::uint32_t>::max();

[[nodiscard]] inline bool is_users(Location location) {
  return location.known() && location.file != prelude_file;
}

}  // namespace ctc::core
