// Proves a relation between numbers from what a scope knows.
//
// It gathers facts about the unknowns, as the kernel does for norms, until a linear step is enough:
// what the operations and sizes are, then the bodies of helpers and the bounds on results, then the
// cases of the matches that are in the way, and last the bodies of recursive functions.
#pragma once

#include <set>

#include "prove/steps/linear.hpp"
#include "prove/steps/operations.hpp"
#include "prove/steps/scope.hpp"

namespace ctc::prove {

/// Threads need only the first stage, and few norms need the last.
enum class Effort : std::uint8_t { Threads, Norms, Unfolding };

class Arithmetic {
 public:
  Arithmetic(Theory& theory, Effort most)
      : theory_(theory), most_(most), linear_(theory), operations_(theory, linear_) {}

  Expr prove(const Scope& scope, Expr goal, Effort effort = Effort::Unfolding);

  /// What the scope knows of a test, said of the test's operands.
  Fact guard(const Scope& scope, Expr test, bool is_true);

  /// The law at these values of its variables. It has no proof if some premiss has none.
  Fact instance(const Scope& scope, const Law& law, const Exprs& values,
                Effort effort = Effort::Unfolding);

  /// That a call, or a recursor, is its body. It has no proof if there is no such equation.
  Fact unfolded(const Scope& scope, Expr call);

 private:
  class Tableau;

  Theory& theory_;
  Effort most_;
  Linear linear_;
  OperationFacts operations_;
  std::map<Expr, Expr> proved_;

  /// The calls whose bounds are being shown to apply, and so cannot be used yet.
  std::set<Expr> pending_;
};

}  // namespace ctc::prove
