// The data types that a data type holds, in groups that hold each other: `Rose` and `List Rose`.
#pragma once

#include <vector>

#include "core/type.hpp"

namespace ctc::translate {

struct TypeGroup {
  std::vector<core::Type> members;
  bool is_recursive = false;
};

/// Follows the fields that are data of `least_level` or more, and not into functions. Each group
/// comes after those that it holds.
[[nodiscard]] std::vector<TypeGroup> groups_under(core::Type data, unsigned least_level);

}  // namespace ctc::translate
