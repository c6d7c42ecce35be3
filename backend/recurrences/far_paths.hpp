// The path that a recursive definition takes while it is far from its end.
//
// The body is run on unknowns. At a test in tail position it takes the branch that recurses, and
// notes what it assumed. A call of its own group is not followed, and gives new unknowns. A record,
// which is data with one constructor over numbers and records, is always known field by field.
//
// Algebra forgets what was lazy, so each value comes with atoms that computing it surely needs.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "backend/analysis/demand.hpp"
#include "backend/closed_forms/algebra.hpp"
#include "backend/recurrences/conditions.hpp"
#include "backend/recurrences/modular_copies.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

/// A program in which the loops with closed forms have been replaced, and what is known of it.
struct SummarisedProgram {
  core::Program& program;
  Algebra& algebra;
  const Demand& demand;
  const Components& written_groups;  ///< From before any loop was replaced.
  ModularCopies copies;

  /// The bodies that now begin by testing for arguments with closed forms, as they were before.
  std::map<core::DefinitionId, core::TermId> unpeeled;

  Components groups = components_of(program);
  core::FreeVariables free{program};
};

struct Traced {
  Polynomial value;
  std::set<AtomId> needs{};
};

/// With the needs that its form shows: those of a sum, and of a record.
[[nodiscard]] Traced traced(const Polynomial& value, const Algebra& algebra);

/// Whether it is N, or a record of few numbers.
[[nodiscard]] bool is_flat(core::Type type);

/// A value of a flat type, whose numbers `next` gives in order.
[[nodiscard]] Polynomial flat_value(core::Type type, Algebra& algebra,
                                    const std::function<AtomId()>& next);

/// The numbers in a value of a flat type. Throws `TooComplex` if its fields are not known.
[[nodiscard]] Polynomials numbers_in(const Polynomial& value, core::Type type,
                                     const Algebra& algebra);

struct GroupCall {
  core::DefinitionId callee;
  std::vector<Traced> arguments;
  Polynomial result;
  bool is_tail = false;
};

/// A test in tail position, and the exit that the path leaves aside there.
struct Turn {
  bool takes_zero = false;
  std::size_t conditions = 0;  ///< How many have been assumed once it is taken.
  std::set<AtomId> exit_reads{};
  bool exit_recurses = false;
  std::optional<Polynomial> exit_sum{};  ///< Its value, if it is written as a sum.
};

struct FarPath {
  Conditions conditions;
  std::vector<Turn> turns{};
  std::set<AtomId> tests_need{};
  std::vector<GroupCall> calls{};
  Traced result{};
};

/// Goes on with `path` through a call, whose calls and result replace those that it had. Throws
/// `TooComplex` if there is no one path.
void follow(SummarisedProgram& source, core::DefinitionId callee,
            const std::vector<Traced>& arguments, FarPath& path);

}  // namespace ctc::backend
