// One step of arithmetic, in which all but sums and products is an unknown.
//
// The search for norms decides it here first. So Coq's `lia` is given a lemma that is true, with
// the hypotheses that it needs and no others.
#pragma once

#include <optional>
#include <span>

#include "kernel/norms/polynomial.hpp"
#include "prove/steps/theory.hpp"
#include "translate/norms/solver.hpp"

namespace ctc::prove {

/// No power is taken apart into more, as in the kernel.
inline constexpr int most_factors = 128;

class Linear {
 public:
  explicit Linear(Theory& theory) : theory_(theory), solver_(theory.syntax.budget) {}

  /// The facts and the goal are made of relations between numbers, or the goal is `False`.
  Expr prove(std::span<const Fact> facts, Expr goal);

  /// The unknowns of a number or a proposition, tidied.
  Exprs unknowns_in(Expr whole);

  /// A term that is one less than `number` as a polynomial, if there is one.
  Expr one_less_than(Expr number);

 private:
  class Problem;

  /// A number with no redex above its unknowns, and its value.
  struct Sum {
    Expr term;
    kernel::Polynomial value;
    bool is_unknown = false;
  };

  /// Nothing if the solver has given up.
  std::optional<Expr> decided(std::span<const Fact> facts, Expr goal);

  const Sum& sum_of(Expr number);
  Expr monomial_term(const kernel::Monomial& monomial);
  Expr over_variables(Expr whole, Exprs& unknowns);

  Theory& theory_;
  translate::Solver solver_;
  std::map<Expr, Sum> sums_;
  Exprs unknowns_;   ///< By atom.
  Exprs variables_;  ///< Of every lemma, so that one that comes up again is the same.
};

}  // namespace ctc::prove
