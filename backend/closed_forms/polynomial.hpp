// Polynomials with rational coefficients, over atoms that stand for natural numbers.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <exception>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace ctc::backend {

enum class AtomId : std::uint32_t {};

/// Sorted, with an atom once for each time that it is a factor.
using Monomial = std::vector<AtomId>;

/// A formula grew past what is worth having. Whoever asked for it does without.
struct TooComplex : std::exception {};

class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(const mpq_class& constant) { add({}, constant); }
  Polynomial(int constant) : Polynomial(mpq_class(constant)) {}
  Polynomial(AtomId atom) { add({atom}, 1); }

  /// None of the coefficients is 0.
  [[nodiscard]] const std::map<Monomial, mpq_class>& terms() const { return terms_; }
  void add(const Monomial& monomial, const mpq_class& coefficient);

  /// The factors of its terms.
  [[nodiscard]] std::set<AtomId> atoms() const;

  [[nodiscard]] mpq_class constant_term() const;

  /// Its value, if it is a constant and an integer.
  [[nodiscard]] std::optional<mpz_class> as_integer() const;
  [[nodiscard]] std::optional<AtomId> as_atom() const;

  /// Then its value is never negative.
  [[nodiscard]] bool has_no_negative_coefficient() const;

  [[nodiscard]] Polynomial to_the(unsigned exponent) const;

  friend Polynomial operator+(Polynomial left, const Polynomial& right);
  friend Polynomial operator-(Polynomial left, const Polynomial& right);
  friend Polynomial operator*(const Polynomial& left, const Polynomial& right);
  friend bool operator==(const Polynomial& left, const Polynomial& right) {
    return left.terms_ == right.terms_;
  }
  friend bool operator<(const Polynomial& left, const Polynomial& right);

 private:
  std::map<Monomial, mpq_class> terms_;
};

}  // namespace ctc::backend
