#include "kernel/norms/polynomial.hpp"

#include <algorithm>
#include <iterator>

namespace ctc::kernel {

void Polynomial::add(const Monomial& monomial, const mpz_class& coefficient) {
  const mpz_class& total = terms_[monomial] += coefficient;
  if (total == 0) terms_.erase(monomial);
}

mpz_class Polynomial::constant_term() const {
  const auto found = terms_.find({});
  return found != terms_.end() ? found->second : mpz_class(0);
}

std::optional<mpz_class> Polynomial::as_constant() const {
  return degree() == 0 ? std::optional(constant_term()) : std::nullopt;
}

std::size_t Polynomial::degree() const {
  std::size_t highest = 0;
  for (const auto& [monomial, coefficient] : terms_) highest = std::max(highest, monomial.size());
  return highest;
}

bool Polynomial::is_natural() const {
  return std::ranges::all_of(terms_, [](const auto& term) { return term.second > 0; });
}

Polynomial operator+(Polynomial left, const Polynomial& right) {
  for (const auto& [monomial, coefficient] : right.terms_) left.add(monomial, coefficient);
  return left;
}

Polynomial operator-(Polynomial left, const Polynomial& right) {
  for (const auto& [monomial, coefficient] : right.terms_) left.add(monomial, -coefficient);
  return left;
}

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
  Polynomial product;
  for (const auto& [one, first] : left.terms_) {
    for (const auto& [other, second] : right.terms_) {
      Monomial both;
      std::ranges::merge(one, other, std::back_inserter(both));
      product.add(both, first * second);
    }
  }
  return product;
}

}  // namespace ctc::kernel
