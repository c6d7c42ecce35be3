#include "translate/norms/solver.hpp"

#include <isl/ctx.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/point.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <isl/val_gmp.h>

#include <algorithm>
#include <memory>
#include <utility>

namespace ctc::translate {
namespace {

constexpr unsigned long most_operations = 200'000;

isl_mat* matrix_of(isl_ctx* context, unsigned unknowns,
                   const std::vector<Constraint>& constraints) {
  isl_mat* matrix = isl_mat_alloc(context, 0, unknowns + 1);
  matrix = isl_mat_add_zero_rows(matrix, static_cast<unsigned>(constraints.size()) + unknowns);
  int row = 0;
  for (; row < static_cast<int>(unknowns); ++row)
    matrix = isl_mat_set_element_si(matrix, row, row + 1, 1);
  for (const Constraint& constraint : constraints) {
    int column = 0;
    for (const mpz_class& entry : constraint) {
      if (entry.fits_sint_p()) {
        matrix = isl_mat_set_element_si(matrix, row, column, static_cast<int>(entry.get_si()));
      } else {
        matrix = isl_mat_set_element_val(
            matrix, row, column, isl_val_int_from_gmp(context, mpz_class(entry).get_mpz_t()));
      }
      ++column;
    }
    ++row;
  }
  return matrix;
}

Solver::Solution solved_by_isl(const std::vector<Constraint>& constraints, Budget& budget) {
  const std::size_t unknowns = constraints.front().size() - 1;
  budget.spend(100 + (unknowns * (unknowns + constraints.size())));
  const std::unique_ptr<isl_ctx, decltype(&isl_ctx_free)> context(isl_ctx_alloc(), isl_ctx_free);
  isl_options_set_on_error(context.get(), ISL_ON_ERROR_CONTINUE);
  const auto width = static_cast<unsigned>(unknowns);
  isl_basic_set* const region = isl_basic_set_from_constraint_matrices(
      isl_space_set_alloc(context.get(), 0, width), isl_mat_alloc(context.get(), 0, width + 1),
      matrix_of(context.get(), width, constraints), isl_dim_cst, isl_dim_set, isl_dim_param,
      isl_dim_div);
  isl_ctx_reset_operations(context.get());
  isl_ctx_set_max_operations(context.get(), most_operations);
  // With no domain given, isl would work one out by eliminating every unknown.
  isl_basic_set* const domain = isl_basic_set_universe(isl_space_params_alloc(context.get(), 0));
  const std::unique_ptr<isl_point, decltype(&isl_point_free)> point(
      isl_set_sample_point(isl_basic_set_partial_lexmin(region, domain, nullptr)), isl_point_free);
  isl_ctx_set_max_operations(context.get(), 0);
  if (!point) budget.spend(most_operations);
  if (isl_point_is_void(point.get()) != isl_bool_false) return std::nullopt;
  std::vector<mpz_class> solution(unknowns);
  for (unsigned index = 0; index < width; ++index) {
    isl_val* const value =
        isl_point_get_coordinate_val(point.get(), isl_dim_set, static_cast<int>(index));
    isl_val_get_num_gmp(value, solution[index].get_mpz_t());
    isl_val_free(value);
  }
  return solution;
}

}  // namespace

Solver::Solution Solver::least_solution(const std::vector<Constraint>& constraints) {
  constexpr std::size_t most_remembered = 20'000;
  budget.spend(constraints.size() * constraints.front().size() / 8);
  if (std::ranges::all_of(constraints, [](const Constraint& row) { return row.front() >= 0; }))
    return std::vector<mpz_class>(constraints.front().size() - 1);
  if (const auto known = solved_.find(constraints); known != solved_.end()) return known->second;
  if (solved_.size() == most_remembered) solved_.clear();
  Solution solution = solved_by_isl(constraints, budget);
  return solved_[constraints] = std::move(solution);
}

}  // namespace ctc::translate
