// What can be said of terms.
#pragma once

#include <string_view>

#include "prove/terms/syntax.hpp"

namespace ctc::prove {

/// They are Coq's notations.
namespace infix {
inline constexpr std::string_view equal = "=";
inline constexpr std::string_view unequal = "<>";
inline constexpr std::string_view at_most = "<=";
inline constexpr std::string_view below = "<";
inline constexpr std::string_view both = "/\\";
inline constexpr std::string_view either = "\\/";
inline constexpr std::string_view implies = "->";
}  // namespace infix

[[nodiscard]] inline Expr related(Expr left, std::string_view relation, Expr right) {
  if (!left) return {};
  return left->syntax->add(
      {.kind = Kind::Infix, .parts = {left, right}, .words = std::string(relation)});
}

[[nodiscard]] inline bool is(Expr proposition, std::string_view relation) {
  return proposition->kind == Kind::Infix && proposition->words == relation;
}

[[nodiscard]] inline Expr equal(Expr left, Expr right) {
  return related(left, infix::equal, right);
}
[[nodiscard]] inline Expr at_most(Expr low, Expr high) {
  return related(low, infix::at_most, high);
}
[[nodiscard]] inline Expr below(Expr low, Expr high) { return related(low, infix::below, high); }

/// That a number is not 0.
[[nodiscard]] inline Expr holds(Expr number) {
  return related(number, infix::unequal, number->syntax->numeral(0));
}

[[nodiscard]] inline Expr truth(Syntax& syntax) { return syntax.name("Logic.True"); }
[[nodiscard]] inline Expr falsity(Syntax& syntax) { return syntax.name("Logic.False"); }

/// The operands, and then `last`, joined to the right.
[[nodiscard]] inline Expr chained(const Exprs& operands, std::string_view connective, Expr last) {
  for (auto operand = operands.rbegin(); operand != operands.rend(); ++operand)
    last = related(*operand, connective, last);
  return last;
}

[[nodiscard]] inline Expr implies(const Exprs& premisses, Expr conclusion) {
  return chained(premisses, infix::implies, conclusion);
}

/// It ends in `True`, as what Coq computes from a list does.
[[nodiscard]] inline Expr all_of(Syntax& syntax, const Exprs& propositions) {
  return chained(propositions, infix::both, truth(syntax));
}

struct Fact {
  Expr claim;
  Expr proof;

  /// The sides of a relation.
  [[nodiscard]] Expr left() const { return claim->parts[0]; }
  [[nodiscard]] Expr right() const { return claim->parts[1]; }
};

/// For all its variables, its premisses imply its conclusion.
struct Law {
  Exprs variables{};
  Exprs premisses{};
  Expr conclusion{};
  Expr proof{};

  /// The term that it is about, unless that is the left side of an equation.
  Expr subject{};

  [[nodiscard]] Expr left() const { return subject ? subject : conclusion->parts[0]; }
  [[nodiscard]] Expr right() const { return conclusion->parts[1]; }

  /// With new variables, so that it may be stated where its own are in scope.
  [[nodiscard]] Expr statement() const {
    Exprs fresh = variables;
    for (Expr& variable : fresh) variable = another(variable);
    return for_all(fresh, substituted(implies(premisses, conclusion), pairing(variables, fresh)));
  }
};

}  // namespace ctc::prove
