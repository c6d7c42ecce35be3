// Compiles clauses to a tree of matches on single values, and checks that they cover every value.
//
// The tree tests the leftmost pattern of the first clause that is still possible, so a value is
// needed only when reading the clauses in order needs it.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <unordered_set>

#include "base/budget.hpp"
#include "core/program.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/gaps.hpp"

namespace ctc::frontend {

struct MatchContext {
  const syntax::Forest& forest;
  core::Program& program;
  Budget& budget;
  std::map<Location, std::string>& warnings;

  /// Whether a call may depend on the threads of the matched values.
  bool is_recursive;

  const Chains& chains;
  Gaps& gaps;  ///< Gets those that a recursive definition crosses by a comparison.

  /// The variables that are fields of a matched value, and so have been computed.
  std::unordered_set<core::VariableId>& evaluated;

  std::function<void(syntax::BinderId, core::VariableId)> bind;

  /// Called for each leaf of the tree, once the clause's variables are bound.
  std::function<core::TermId(syntax::ExpressionId)> elaborate;
};

[[nodiscard]] core::TermId compile_match(const MatchContext& context,
                                         std::span<const core::VariableId> scrutinees,
                                         const syntax::Match& match, Location location);

}  // namespace ctc::frontend
