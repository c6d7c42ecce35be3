// Polynomials with integer coefficients, over atoms that stand for natural numbers.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace ctc::kernel {

enum class Atom : std::uint32_t {};

/// In order, with repeats. The empty one is 1.
using Monomial = std::vector<Atom>;

class Polynomial {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): inequalities are to read as they do on paper.
  Polynomial(int constant = 0) { add({}, constant); }
  explicit Polynomial(const mpz_class& constant) { add({}, constant); }
  explicit Polynomial(const Monomial& monomial) { add(monomial, 1); }

  /// No coefficient is 0.
  [[nodiscard]] const std::map<Monomial, mpz_class>& terms() const { return terms_; }

  [[nodiscard]] mpz_class constant_term() const;
  [[nodiscard]] std::optional<mpz_class> as_constant() const;
  [[nodiscard]] std::size_t degree() const;

  /// Whether no coefficient is negative, so that no value is.
  [[nodiscard]] bool is_natural() const;

  friend Polynomial operator+(Polynomial left, const Polynomial& right);
  friend Polynomial operator-(Polynomial left, const Polynomial& right);
  friend Polynomial operator*(const Polynomial& left, const Polynomial& right);

  /// Some order, for tables.
  bool operator<(const Polynomial& other) const { return terms_ < other.terms_; }

 private:
  void add(const Monomial& monomial, const mpz_class& coefficient);

  std::map<Monomial, mpz_class> terms_;
};

}  // namespace ctc::kernel
