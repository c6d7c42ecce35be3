#include "backend/upward_loops.hpp"

#include <algorithm>

#include "backend/counted_recursion.hpp"
#include "backend/demand.hpp"
#include "kernel/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace kernel;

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
  std::vector<Type> types;
  for (const VariableId parameter : parameters) types.push_back(program.type_of(parameter));
  const DefinitionId loop = program.definitions.add({.name = definition.name + "_upward",
                                                     .type = Type::function(types, types.back()),
                                                     .parameters = parameters});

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
  std::vector<DefinitionId> candidates;
  for (const CountedRecursion& loop : counted_recursions(program)) {
    if (name_previous_value(program, loop)) candidates.push_back(loop.id);
  }
  const Demand demand(program);
  FreeVariables free(program);
  for (const DefinitionId id : candidates) {
    const TermId let = program.as<Match>(program.definitions[id].body)->if_successor;
    if (demand.is_strict(let)) make_loop(program, id, free);
  }
  return program;
}

}  // namespace ctc::backend
