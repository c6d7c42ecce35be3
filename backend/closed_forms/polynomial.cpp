#include "backend/closed_forms/polynomial.hpp"

#include <algorithm>
#include <iterator>

namespace ctc::backend {
namespace {

constexpr std::size_t most_terms = 100;
constexpr std::size_t highest_degree = 16;
constexpr std::size_t most_coefficient_limbs = 256;

}  // namespace

void Polynomial::add(const Monomial& monomial, const mpq_class& coefficient) {
  mpq_class& sum = terms_[monomial] += coefficient;
  if (terms_.size() > most_terms || monomial.size() > highest_degree ||
      mpz_size(sum.get_num_mpz_t()) + mpz_size(sum.get_den_mpz_t()) > most_coefficient_limbs) {
    throw TooComplex();
  }
  if (sum == 0) terms_.erase(monomial);
}

std::set<AtomId> Polynomial::atoms() const {
  std::set<AtomId> all;
  for (const auto& [monomial, coefficient] : terms_) all.insert(monomial.begin(), monomial.end());
  return all;
}

mpq_class Polynomial::constant_term() const {
  const auto found = terms_.find({});
  return found != terms_.end() ? found->second : mpq_class(0);
}

std::optional<mpz_class> Polynomial::as_integer() const {
  const mpq_class constant = constant_term();
  const bool is_constant = terms_.size() == (constant != 0 ? 1 : 0);
  return is_constant && constant.get_den() == 1 ? std::optional(constant.get_num()) : std::nullopt;
}

std::optional<AtomId> Polynomial::as_atom() const {
  if (terms_.size() != 1) return std::nullopt;
  const auto& [monomial, coefficient] = *terms_.begin();
  return monomial.size() == 1 && coefficient == 1 ? std::optional(monomial.front()) : std::nullopt;
}

bool Polynomial::has_no_negative_coefficient() const {
  return std::ranges::all_of(terms_, [](const auto& term) { return term.second > 0; });
}

Polynomial Polynomial::to_the(unsigned exponent) const {
  Polynomial result = 1;
  for (; exponent > 0; --exponent) result = result * *this;
  return result;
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
  for (const auto& [first, first_coefficient] : left.terms_) {
    for (const auto& [second, second_coefficient] : right.terms_) {
      Monomial both;
      std::ranges::merge(first, second, std::back_inserter(both));
      product.add(both, first_coefficient * second_coefficient);
    }
  }
  return product;
}

bool operator<(const Polynomial& left, const Polynomial& right) {
  return std::ranges::lexicographical_compare(
      left.terms_, right.terms_, [](const auto& first, const auto& second) {
        return first.first != second.first ? first.first < second.first
                                           : first.second < second.second;
      });
}

}  // namespace ctc::backend
