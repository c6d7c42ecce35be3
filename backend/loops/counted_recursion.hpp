// What the passes on loops share: recognising a definition that matches one parameter and calls
// itself only at its predecessor, and making new definitions from its parts.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "backend/analysis/call_shapes.hpp"
#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

struct CountedRecursion {
  core::DefinitionId id;
  core::Match match;
  std::size_t counter;  ///< Its position among the parameters.
  std::vector<CallShape> calls;
};

/// The position of the parameter that `term` begins by matching, if it does.
[[nodiscard]] std::optional<std::size_t> matched_parameter(
    const core::Program& program, const std::vector<core::VariableId>& parameters,
    core::TermId term);

/// The program's calls must have been saturated.
[[nodiscard]] std::vector<CountedRecursion> counted_recursions(const core::Program& program);

/// A new definition, with no body yet, that is named and placed after `model`.
core::DefinitionId define_after(core::Program& program, const core::Definition& model,
                                std::string_view suffix, std::vector<core::VariableId> parameters,
                                core::Type result);

/// `term` with `value` for each use of `variable`. `value` binds nothing.
[[nodiscard]] core::TermId substituted(core::Program& program, core::TermId term,
                                       core::VariableId variable, core::TermId value);

/// `term` with each call of `callee` replaced by what `change` makes of its arguments.
template <class Change>
core::TermId replace_calls(core::Program& program, core::TermId term, core::DefinitionId callee,
                           const Change& change) {
  const auto replace = [&](core::TermId child) {
    return replace_calls(program, child, callee, change);
  };
  const CallShape call = call_shape_of(program, term);
  if (call.callee == nullptr || call.callee_id != callee)
    return map_children(program, term, replace);
  std::vector<core::TermId> direct;
  std::vector<core::TermId> rest;
  for (const core::TermId argument : call.direct) direct.push_back(replace(argument));
  for (const core::TermId argument : call.rest) rest.push_back(replace(argument));
  return program.apply(change(std::move(direct)), std::move(rest));
}

}  // namespace ctc::backend
