// The infix operators, for the parser and all that prints terms.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/primitive.hpp"

namespace ctc::core {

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
  Primitive primitive;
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
    {"||", Primitive::Or, Precedence::Or},
    {"&&", Primitive::And, Precedence::And},
    {"==", Primitive::Equal, Precedence::Comparison},
    {"!=", Primitive::NotEqual, Precedence::Comparison},
    {"<", Primitive::Less, Precedence::Comparison},
    {"<=", Primitive::LessEqual, Precedence::Comparison},
    {">", Primitive::Greater, Precedence::Comparison},
    {">=", Primitive::GreaterEqual, Precedence::Comparison},
    {"+", Primitive::Add, Precedence::Sum},
    {"-", Primitive::Subtract, Precedence::Sum},
    {"*", Primitive::Multiply, Precedence::Product},
    {"/", Primitive::Divide, Precedence::Product},
    {"%", Primitive::Remainder, Precedence::Product},
    {"^", Primitive::Power, Precedence::Power},
}};

/// The operator whose `field` is `key`, or null.
template <class Key>
[[nodiscard]] constexpr const Operator* find_operator(Key Operator::* field, Key key) {
  for (const Operator& candidate : operators) {
    if (candidate.*field == key) return &candidate;
  }
  return nullptr;
}

}  // namespace ctc::core
