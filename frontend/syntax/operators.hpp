// The infix operators, for the parser and the printer alike.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/primitive.hpp"

namespace ctc::frontend {

/// Loosest first.
enum class Precedence : std::uint8_t {
  Term,
  Or,
  And,
  Comparison,
  Sum,
  Product,
  Power,
  Application,
  Atom,
};

[[nodiscard]] constexpr Precedence tighter(Precedence precedence) {
  return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

struct Operator {
  std::string_view spelling;
  kernel::Primitive primitive;
  Precedence precedence;

  [[nodiscard]] constexpr Precedence left_operand() const {
    const bool groups_left =
        precedence != Precedence::Comparison && precedence != Precedence::Power;
    return groups_left ? precedence : tighter(precedence);
  }

  [[nodiscard]] constexpr Precedence right_operand() const {
    return precedence == Precedence::Power ? precedence : tighter(precedence);
  }
};

inline constexpr std::array<Operator, 14> operators{{
    {"||", kernel::Primitive::Or, Precedence::Or},
    {"&&", kernel::Primitive::And, Precedence::And},
    {"==", kernel::Primitive::Equal, Precedence::Comparison},
    {"!=", kernel::Primitive::NotEqual, Precedence::Comparison},
    {"<", kernel::Primitive::Less, Precedence::Comparison},
    {"<=", kernel::Primitive::LessEqual, Precedence::Comparison},
    {">", kernel::Primitive::Greater, Precedence::Comparison},
    {">=", kernel::Primitive::GreaterEqual, Precedence::Comparison},
    {"+", kernel::Primitive::Add, Precedence::Sum},
    {"-", kernel::Primitive::Subtract, Precedence::Sum},
    {"*", kernel::Primitive::Multiply, Precedence::Product},
    {"/", kernel::Primitive::Divide, Precedence::Product},
    {"%", kernel::Primitive::Remainder, Precedence::Product},
    {"^", kernel::Primitive::Power, Precedence::Power},
}};

/// The operator whose `field` is `key`, or null.
template <class Key>
[[nodiscard]] constexpr const Operator* find_operator(Key Operator::* field, Key key) {
  for (const Operator& candidate : operators) {
    if (candidate.*field == key) return &candidate;
  }
  return nullptr;
}

}  // namespace ctc::frontend
