// Finds the lazy values that are cheaper to compute than to delay.
//
// An accumulator that the last round may not need, as in Fibonacci, would otherwise be a chain of
// thunks as long as the loop. Computing it early is within the cost model only if that takes
// bounded time, and arithmetic does only on short numbers, so the decision is finished at run time.
#pragma once

#include <optional>
#include <vector>

#include "backend/analysis/call_shapes.hpp"
#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

/// What must hold at run time for a term to be computed in bounded time.
struct Speculation {
  core::VariableSet ready;           ///< These are evaluated, and short.
  core::VariableSet cheap_closures;  ///< These are closures that take bounded time.
  std::vector<core::TermId> powers;  ///< These powers, of atoms, are short.

  int size = 0;
  int doublings = 0;  ///< How often the length of a number can double on the way.

  // A number that comes out of a cell may be of any length, so a term may not do both of these.
  bool reads_fields = false;
  bool does_arithmetic = false;
};

class Speculator {
 public:
  Speculator(const core::Program& program, const ClosureArities& arities);

  [[nodiscard]] std::optional<Speculation> of(core::TermId term) const;

  /// Whether a function's time is bounded once its captures and arguments are ready.
  [[nodiscard]] bool is_cheap_function(core::TermId body) const;

 private:
  bool add(core::TermId term, Speculation& plan, std::vector<core::VariableId>& bound) const;
  bool add_operation(core::TermId term, Speculation& plan,
                     const std::vector<core::VariableId>& bound) const;
  bool add_call(const CallShape& call, Speculation& plan,
                const std::vector<core::VariableId>& bound) const;

  const core::Program& program_;
  const ClosureArities& arities_;
  Store<core::DefinitionId, std::optional<Speculation>> of_definitions_;
};

}  // namespace ctc::backend
