// Reads a value that holds no function, as the source spells it.
//
// It follows the type from the top down. Each cell is made before its fields, which are then read
// straight into it, so there is no syntax tree, and a list needs no memory but its own.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "runtime/abi.hpp"

namespace ctc::runtime {

struct Reading {
  /// Words that say what should have come next, to be joined.
  using Expectation = std::array<std::string_view, 3>;

  std::optional<Value> value;  ///< It is the caller's.
  std::string_view next;   ///< The token at which reading stopped; empty at the end of the text.
  Expectation expected{};  ///< If there is no value.
};

/// Reads the value with which `text` begins.
[[nodiscard]] Reading read_first_value(const Layouts& layouts, LayoutId type,
                                       std::string_view text);

/// Reads a value that must be all of `text`.
[[nodiscard]] Reading read_value(const Layouts& layouts, LayoutId type, std::string_view text);

/// Refuses a reading that stopped short of the end.
[[nodiscard]] Reading with_nothing_after(Reading reading);

[[nodiscard]] bool is_numeral(std::string_view word);

}  // namespace ctc::runtime
