#include "backend/loops/inner_loops.hpp"

#include <algorithm>

#include "backend/loops/counted_recursion.hpp"

namespace ctc::backend {
namespace {

using namespace core;

/// The new definition reuses the variables of the old, whose scopes are apart.
void separate_inner_loop(Program& program, DefinitionId id) {
  const Definition outer = program.definitions[id];
  const auto position = matched_parameter(program, outer.parameters, outer.body);
  if (!position) return;
  Match match = *program.as<Match>(outer.body);
  if (!matched_parameter(program, outer.parameters, match.if_successor)) return;
  const VariableId matched = outer.parameters[*position];
  const auto stays = [&](std::span<const TermId> arguments) {
    return is_variable(program, arguments[*position], matched);
  };
  const auto is_inner_call = [&](TermId term) {
    const CallShape call = call_shape_of(program, term);
    return call.callee != nullptr && call.callee_id == id && !call.direct.empty() &&
           stays(call.direct);
  };
  if (std::ranges::none_of(subterms_of(program, match.if_successor), is_inner_call)) return;

  std::vector<VariableId> parameters = outer.parameters;
  parameters[*position] = match.predecessor;
  const DefinitionId inner =
      define_after(program, outer, "_inner", std::move(parameters), program.type_of(outer.body));
  const auto call_inner = [&](std::vector<TermId> arguments) {
    arguments[*position] = program.local(match.predecessor);
    return program.call(inner, std::move(arguments));
  };
  const TermId body =
      replace_calls(program, match.if_successor, id, [&](std::vector<TermId> arguments) {
        return stays(arguments) ? call_inner(std::move(arguments))
                                : program.call(id, std::move(arguments));
      });
  // Other uses of the matched parameter rebuild it, which leaves the match at the top.
  const TermId rebuilt =
      program.operation(Primitive::Successor, {program.local(match.predecessor)});

  program.definitions[inner].body = substituted(program, body, matched, rebuilt);
  match.if_successor = call_inner(program.locals(outer.parameters));
  program.definitions[id].body = program.add(match);
}

}  // namespace

Program separate_inner_loops(Program program) {
  for (const DefinitionId id : program.definitions.ids()) separate_inner_loop(program, id);
  return program;
}

}  // namespace ctc::backend
