// What is known of each operation that is no polynomial: the kernel's table for norms, as lemmas.
#pragma once

#include <map>

#include "prove/steps/theory.hpp"

namespace ctc::prove {

class OperationFacts {
 public:
  explicit OperationFacts(Theory& theory) : theory_(theory) {}

  /// For a primitive with its operands. There is nothing to say of a product.
  std::optional<Fact> about(Expr operation);

  /// That a power is its base times the one at `less`, if the exponent is one more than that.
  Fact power_step(Expr power, Expr less, Expr proof);

 private:
  Theory& theory_;
  std::map<Expr, Expr> lemmas_;  ///< By primitive.
};

}  // namespace ctc::prove
