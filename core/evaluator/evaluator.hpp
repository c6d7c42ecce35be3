// The reference evaluator: plain call by need, which defines both values and the cost model.
//
// It is a machine with an explicit stack, so a program's depth is not the evaluator's. It makes no
// optimisation and shares no code with compiled programs, which are tested against it.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <limits>
#include <span>

#include "core/datum.hpp"
#include "core/program.hpp"

namespace ctc::core {

/// Passing any of these is a `Failure::Limit`.
struct EvaluationLimits {
  std::uint64_t steps = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t bytes = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t number_bits = std::uint64_t{1} << 32U;
};

struct Evaluation {
  Datum value;
  std::uint64_t steps = 0;
  std::uint64_t limbs = 0;  ///< The words of all operands and results of arithmetic.
  std::uint64_t bytes = 0;  ///< The most memory in use at once, within a small factor.

  /// The value of an entry that gives a number.
  [[nodiscard]] const mpz_class& number() const { return value.front(); }
};

/// Is shown each `match` or `rec` on N that is taken, and the number that decides it.
using Observer = std::function<void(TermId, const mpz_class&)>;

/// Applies the entry to all its arguments, which are each a `Datum`, one after another. They
/// hold no functions. Derivations must have been read back as terms.
[[nodiscard]] Evaluation evaluate(const Program& program, std::span<const mpz_class> arguments,
                                  const EvaluationLimits& limits = {},
                                  const Observer& observer = {});

using Evaluator = std::function<Evaluation(std::span<const mpz_class>)>;

/// The same for one call after another, between which constants keep their values. It is of no
/// more use once a limit has been passed.
[[nodiscard]] Evaluator evaluator_of(const Program& program, const EvaluationLimits& limits);

}  // namespace ctc::core
