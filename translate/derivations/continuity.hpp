// Continuity at type 2: the finitely many points at which a functional asks about its arguments.
//
// As in the paper, a function argument is an oracle that reduces only at numerals. So it needs all
// its arguments, whatever the term that stands for it does.
#pragma once

#include <span>
#include <vector>

#include "core/evaluator/evaluator.hpp"
#include "core/program.hpp"

namespace ctc::translate {

struct Query {
  std::size_t argument = 0;  ///< Which of the entry's arguments was asked.
  std::vector<mpz_class> point{};
  mpz_class answer{};
};

struct Continuity {
  mpz_class value;
  std::vector<Query> queries;  ///< Each once, in the order in which they were answered.
  mpz_class modulus;           ///< 1 + the largest number in a point, or 0.
};

/// The entry's type has level 2 at most. `arguments` are closed terms, one for each that it takes.
[[nodiscard]] Continuity continuity_of(const core::Program& program,
                                       std::span<const core::TermId> arguments,
                                       const core::EvaluationLimits& limits);

}  // namespace ctc::translate
