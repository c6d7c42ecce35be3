// The table of what is known of each primitive. Every entry is true at 0 too.
#pragma once

#include <map>
#include <tuple>
#include <utility>

#include "core/primitive.hpp"
#include "kernel/norms/facts.hpp"

namespace ctc::kernel {

/// What holds if a number is not 0, and what holds if it is.
struct Test {
  FactList if_true;
  FactList if_false;
};

class Operations {
 public:
  explicit Operations(Facts& facts) : facts_(facts) {}

  /// For `+ - * / % ^`, `min` and `max`. What describes the result is added to `known`.
  Polynomial compute(core::Primitive primitive, const Polynomial& left, const Polynomial& right,
                     FactList& known);

  Test compare(core::Primitive comparison, const Polynomial& left, const Polynomial& right);

 private:
  /// An operation on the same operands has the same atom.
  const Polynomial& atom_for(core::Primitive primitive, const Polynomial& left,
                             const Polynomial& right);

  Polynomial product(const Polynomial& left, const Polynomial& right);
  FactList division(const Polynomial& dividend, const Polynomial& divisor);
  Polynomial power(const Polynomial& base, const Polynomial& exponent, FactList& known);

  Facts& facts_;
  std::map<std::tuple<core::Primitive, Polynomial, Polynomial>, Polynomial> atoms_;
};

/// Adds those of `polynomial` to `atoms`.
void add_atoms(const Polynomial& polynomial, std::vector<Atom>& atoms);

}  // namespace ctc::kernel
