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
  List,  ///< `::` and `++`, which group to the right.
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
  core::Primitive primitive;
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
    {"||", core::Primitive::Or, Precedence::Or},
    {"&&", core::Primitive::And, Precedence::And},
    {"==", core::Primitive::Equal, Precedence::Comparison},
    {"!=", core::Primitive::NotEqual, Precedence::Comparison},
    {"<", core::Primitive::Less, Precedence::Comparison},
    {"<=", core::Primitive::LessEqual, Precedence::Comparison},
    {">", core::Primitive::Greater, Precedence::Comparison},
    {">=", core::Primitive::GreaterEqual, Precedence::Comparison},
    {"+", core::Primitive::Add, Precedence::Sum},
    {"-", core::Primitive::Subtract, Precedence::Sum},
    {"*", core::Primitive::Multiply, Precedence::Product},
    {"/", core::Primitive::Divide, Precedence::Product},
    {"%", core::Primitive::Remainder, Precedence::Product},
    {"^", core::Primitive::Power, Precedence::Power},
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
