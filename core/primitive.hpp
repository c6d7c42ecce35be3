// The operations on numbers that stay as named leaves: the successor, and the prelude's oracles.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace ctc::core {

/// `And` and `Or` need their second operand only if the first does not decide; the rest need all.
enum class Primitive : std::uint8_t {
  Successor,
  Predecessor,
  Not,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Power,
  Minimum,
  Maximum,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  And,
  Or,
};

/// The name of each primitive's definition in the prelude.
inline constexpr std::array<std::string_view, 19> primitive_names{
    "succ", "pred", "not", "add", "sub", "mul", "div", "mod", "pow", "min",
    "max",  "eq",   "ne",  "lt",  "le",  "gt",  "ge",  "and", "or"};

[[nodiscard]] constexpr std::string_view name_of(Primitive primitive) {
  return primitive_names.at(static_cast<std::size_t>(primitive));
}

[[nodiscard]] constexpr std::size_t arity_of(Primitive primitive) {
  return primitive <= Primitive::Not ? 1 : 2;
}

[[nodiscard]] constexpr bool is_comparison(Primitive primitive) {
  return primitive >= Primitive::Equal && primitive <= Primitive::GreaterEqual;
}

[[nodiscard]] constexpr bool is_connective(Primitive primitive) {
  return primitive == Primitive::And || primitive == Primitive::Or;
}

}  // namespace ctc::core
