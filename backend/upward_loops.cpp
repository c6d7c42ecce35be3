#include "backend/upward_loops.hpp"

#include <algorithm>
#include <optional>

#include "backend/calls.hpp"
#include "backend/demand.hpp"
#include "kernel/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace kernel;

/// Gives the call at the predecessor one name, in a definition that calls itself in no other way.
class PreviousValue {
 public:
  PreviousValue(Program& program, DefinitionId id) : program_(program), id_(id) {}

  /// On success the successor branch is `let previous = f xs p in step`.
  bool name() {
    Definition& definition = program_.definitions[id_];
    const auto* found = program_.as<Match>(definition.body);
    const auto* counter = found != nullptr ? program_.as<Local>(found->scrutinee) : nullptr;
    if (counter == nullptr) return false;
    Match match = *found;
    expected_ = definition.parameters;
    std::ranges::replace(expected_, counter->variable, match.predecessor);
    previous_ = program_.fresh(program_.type_of(definition.body));

    replace(match.if_zero);
    const TermId step = replace(match.if_successor);
    if (step == match.if_successor || calls_otherwise_) return false;
    match.if_successor =
        program_.add(Let{previous_, program_.call(id_, program_.locals(expected_)), step});
    definition.body = program_.add(match);
    return true;
  }

 private:
  TermId replace(TermId term) {
    const CallShape call = call_shape_of(program_, term);
    if (call.callee == nullptr || call.callee_id != id_) {
      return map_children(program_, term, [&](TermId child) { return replace(child); });
    }
    const auto is_variable = [&](TermId argument, VariableId variable) {
      const auto* local = program_.as<Local>(argument);
      return local != nullptr && local->variable == variable;
    };
    if (!std::ranges::equal(call.direct, expected_, is_variable)) calls_otherwise_ = true;
    std::vector<TermId> rest;
    for (const TermId argument : call.rest) rest.push_back(replace(argument));
    return program_.apply(program_.local(previous_), std::move(rest));
  }

  Program& program_;
  DefinitionId id_;
  std::vector<VariableId> expected_;
  VariableId previous_{};
  bool calls_otherwise_ = false;
};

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

  first.insert(first.end(), {match.scrutinee, program.numeral(0), match.if_zero});
  definition.body = program.call(loop, std::move(first));

  const TermId reached = program.local(match.predecessor);
  again.insert(again.end(), {program.local(limit), match.scrutinee, step.body});
  const TermId next = program.add(Let{counter, program.operation(Primitive::Successor, {reached}),
                                      program.call(loop, std::move(again))});
  program.definitions[loop].body =
      program.add(Match{program.operation(Primitive::Equal, {reached, program.local(limit)}), next,
                        program.fresh(Type()), program.local(step.variable)});
}

}  // namespace

Program count_upward(Program program) {
  std::vector<DefinitionId> candidates;
  for (const DefinitionId id : program.definitions.ids()) {
    if (PreviousValue(program, id).name()) candidates.push_back(id);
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
