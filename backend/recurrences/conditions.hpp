// What the tests on a path have shown, as inequalities, and for how many rounds each of them holds.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "backend/closed_forms/algebra.hpp"

namespace ctc::backend {

/// What a round adds to each counter.
using Strides = std::map<AtomId, mpz_class>;

/// Each counter as it is after `rounds`.
[[nodiscard]] Substitution counters_after(const Strides& strides, const Polynomial& rounds);

/// It holds while `margin` is above 0, and each round takes `fall` from that.
struct Guard {
  Polynomial margin;
  mpz_class fall;
};

class Conditions {
 public:
  explicit Conditions(Algebra& algebra) : algebra_(&algebra) {}

  void assume(const Polynomial& tested, bool is_zero);

  /// Whether the number is 0, if that is known.
  [[nodiscard]] std::optional<bool> decide(const Polynomial& number) const;

  /// The same value, without the cut-offs whose signs are known.
  [[nodiscard]] Polynomial settled(const Polynomial& formula) const;

  [[nodiscard]] std::size_t size() const { return list_.size(); }

  /// Whether each is an inequality, so that it still fails a round after it has failed.
  [[nodiscard]] bool are_inequalities() const;

  /// One for each condition, in order. From a round in which they all hold, the first round in
  /// which one fails is the first in which a condition does. Throws `TooComplex` if there are none
  /// such.
  [[nodiscard]] std::vector<Guard> guards(const Strides& strides) const;

 private:
  /// `difference` is above 0 or, if it `may_be_negative`, is not 0.
  struct Condition {
    Polynomial difference;
    bool may_be_negative = false;
  };

  [[nodiscard]] bool is_natural(const Polynomial& difference) const;
  [[nodiscard]] std::optional<Polynomial> as_distance(const Polynomial& number) const;
  bool assume_of_choice(const Atom& choice, bool is_zero);
  void add(Condition condition);

  Algebra* algebra_;
  std::vector<Condition> list_;
};

}  // namespace ctc::backend
