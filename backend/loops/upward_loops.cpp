#include "backend/loops/upward_loops.hpp"

#include <algorithm>

#include "backend/analysis/demand.hpp"
#include "backend/loops/counted_recursion.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

/// If the one recursive call's other arguments depend only on the counter and on what never
/// changes, the calls after the first are a recursion on the counter alone, which gets a definition
/// of its own.
void separate_later_calls(Program& program, const CountedRecursion& loop, FreeVariables& free) {
  if (loop.calls.size() != 1) return;
  const Definition original = program.definitions[loop.id];
  const std::span<const TermId> arguments = loop.calls.front().direct;
  std::vector<VariableId> kept;
  std::vector<Binding> changing;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const VariableId parameter = original.parameters[index];
    if (index == loop.counter || is_variable(program, arguments[index], parameter)) {
      kept.push_back(parameter);
    } else {
      changing.push_back({parameter, arguments[index]});
    }
  }
  std::vector<VariableId> known = kept;
  std::ranges::replace(known, original.parameters[loop.counter], loop.match.predecessor);
  const auto is_known = [&](VariableId variable) {
    return std::ranges::count(known, variable) > 0;
  };
  const auto is_settled = [&](const Binding& binding) {
    return std::ranges::all_of(free.of(binding.value), is_known);
  };
  if (changing.empty() || !std::ranges::all_of(changing, is_settled)) return;

  const DefinitionId later =
      define_after(program, original, "_later", kept, program.type_of(original.body));
  Match match = loop.match;
  match.if_successor = replace_calls(program, match.if_successor, loop.id, [&](const auto&) {
    return program.call(later, program.locals(known));
  });
  program.definitions[loop.id].body = program.add(match);
  for (Binding& binding : changing)
    binding.value = substituted(program, binding.value, match.predecessor, match.scrutinee);
  match.if_zero = program.let(changing, match.if_zero);
  match.if_successor = program.let(changing, match.if_successor);
  program.definitions[later].body = program.add(match);
}

/// If the other arguments never change, makes the step `let previous = f xs p in ...`.
bool name_previous_value(Program& program, const CountedRecursion& loop) {
  Definition& definition = program.definitions[loop.id];
  std::vector<VariableId> expected = definition.parameters;
  expected[loop.counter] = loop.match.predecessor;
  const auto is_passed = [&](TermId argument, VariableId variable) {
    return is_variable(program, argument, variable);
  };
  for (const CallShape& call : loop.calls) {
    if (!std::ranges::equal(call.direct, expected, is_passed)) return false;
  }
  Match match = loop.match;
  const VariableId previous = program.fresh(program.type_of(definition.body));
  const TermId step = replace_calls(program, match.if_successor, loop.id,
                                    [&](const auto&) { return program.local(previous); });
  match.if_successor =
      program.add(Let{previous, program.call(loop.id, program.locals(expected)), step});
  definition.body = program.add(match);
  return true;
}

/// The loop reuses the definition's variables, whose scopes are apart.
void make_loop(Program& program, DefinitionId id, FreeVariables& free) {
  Definition& definition = program.definitions[id];
  const Match match = *program.as<Match>(definition.body);
  const Let step = *program.as<Let>(match.if_successor);
  const VariableId counter = program.as<Local>(match.scrutinee)->variable;

  std::vector<VariableId> parameters = definition.parameters;
  std::erase_if(parameters, [&](VariableId variable) {
    return variable == counter || !free.occurs(variable, step.body);
  });
  std::vector<TermId> first = program.locals(parameters);
  std::vector<TermId> again = first;
  const VariableId limit = program.fresh(Type(), "limit");
  parameters.insert(parameters.end(), {limit, match.predecessor, step.variable});
  const DefinitionId loop =
      define_after(program, definition, "_upward", parameters, program.type_of(step.variable));

  // The base may name the counter, which is 0 there.
  const VariableId goal = program.variables.add(program.variables[counter]);
  std::ranges::replace(definition.parameters, counter, goal);
  const TermId zero = program.numeral(0);
  first.insert(first.end(),
               {program.local(goal), zero, program.add(Let{counter, zero, match.if_zero})});
  definition.body = program.call(loop, std::move(first));

  const TermId reached = program.local(match.predecessor);
  again.insert(again.end(), {program.local(limit), match.scrutinee, step.body});
  const TermId next = program.add(Let{counter, program.operation(Primitive::Successor, {reached}),
                                      program.call(loop, std::move(again))});
  program.definitions[loop].body =
      program.add(Match{program.operation(Primitive::GreaterEqual, {reached, program.local(limit)}),
                        next, program.fresh(Type()), program.local(step.variable)});
}

}  // namespace

Program count_upward(Program program) {
  FreeVariables free(program);
  for (const CountedRecursion& loop : counted_recursions(program))
    separate_later_calls(program, loop, free);
  std::vector<DefinitionId> candidates;
  for (const CountedRecursion& loop : counted_recursions(program)) {
    if (name_previous_value(program, loop)) candidates.push_back(loop.id);
  }
  const Demand demand(program);
  for (const DefinitionId id : candidates) {
    const TermId let = program.as<Match>(program.definitions[id].body)->if_successor;
    if (demand.is_strict(let)) make_loop(program, id, free);
  }
  return program;
}

}  // namespace ctc::backend
