// What is known of each operation that is no polynomial: the kernel's table for norms, as lemmas.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "prove/steps/linear.hpp"

namespace ctc::prove {

class OperationFacts {
 public:
  OperationFacts(Theory& theory, Linear& linear) : theory_(theory), linear_(linear) {}

  /// For a primitive with its operands. There is nothing to say of a product.
  const std::vector<Fact>& about(Expr operation);

  /// A fact that a test is or is not 0, as one about the test's operands. Any other is left as it
  /// is.
  Fact without_tests(const Fact& fact);

  /// What it means for a number not to be 0, or to be 0. Adds what shows that to `reasons`.
  Expr meaning_of(Expr test, bool is_true, std::vector<Fact>& reasons);

 private:
  std::optional<Fact> in_table(Expr operation);
  std::vector<Fact> about_power(Expr power, const Fact& table);

  Theory& theory_;
  Linear& linear_;
  std::map<Expr, std::vector<Fact>> facts_;
  std::map<Expr, Fact> plain_;   ///< By the proof of the fact with tests.
  std::map<Expr, Expr> lemmas_;  ///< By primitive.
};

}  // namespace ctc::prove
