#include "backend/recurrences/characteristic.hpp"

#include <cstddef>
#include <utility>

namespace ctc::backend {
namespace {

SquareMatrix matrix_product(const SquareMatrix& left, const SquareMatrix& right) {
  SquareMatrix product(left.size(), std::vector<Polynomial>(left.size()));
  for (std::size_t row = 0; row < left.size(); ++row) {
    for (std::size_t middle = 0; middle < left.size(); ++middle) {
      for (std::size_t column = 0; !left[row][middle].terms().empty() && column < left.size();
           ++column) {
        Polynomial& entry = product[row][column];
        entry = std::move(entry) + (left[row][middle] * right[middle][column]);
      }
    }
  }
  return product;
}

}  // namespace

// Faddeev and LeVerrier's method.
Univariate characteristic_of(const SquareMatrix& matrix) {
  const std::size_t size = matrix.size();
  Univariate coefficients(size + 1);
  coefficients[size] = 1;
  SquareMatrix partial(size, std::vector<Polynomial>(size));
  for (std::size_t step = 1; step <= size; ++step) {
    for (std::size_t index = 0; index < size; ++index)
      partial[index][index] = partial[index][index] + coefficients[size - step + 1];
    partial = matrix_product(matrix, partial);
    Polynomial trace;
    for (std::size_t index = 0; index < size; ++index) trace = trace + partial[index][index];
    coefficients[size - step] = trace * mpq_class(-1, step);
  }
  return coefficients;
}

Univariate product_of(const Univariate& left, const Univariate& right) {
  Univariate product(left.size() + right.size() - 1);
  for (std::size_t first = 0; first < left.size(); ++first) {
    for (std::size_t second = 0; second < right.size(); ++second)
      product[first + second] = product[first + second] + (left[first] * right[second]);
  }
  return product;
}

}  // namespace ctc::backend
