#include "backend/loops/holes.hpp"

#include <algorithm>

#include "backend/analysis/branches.hpp"
#include "backend/loops/counted_recursion.hpp"

namespace ctc::backend {
namespace {

using namespace core;

// Each branch that uses the call gets a copy.
constexpr std::size_t largest_call_moved = 24;

bool is_whole_call_of(const Program& program, TermId term, DefinitionId id) {
  const CallShape call = call_shape_of(program, term);
  return call.callee != nullptr && call.callee_id == id && !call.direct.empty() &&
         call.rest.empty();
}

bool can_end_in_call_of(const Program& program, TermId term, DefinitionId id) {
  if (const auto* construct = program.as<Construct>(term))
    return hole_in(program, *construct, id).has_value();
  return is_whole_call_of(program, term, id) ||
         std::ranges::any_of(tails_of(program, term),
                             [&](TermId tail) { return can_end_in_call_of(program, tail, id); });
}

/// A function that is passed on may be called back, and then call anything.
bool may_loop_through_others(const Program& program, const Components& groups, TermId term,
                             DefinitionId id) {
  const CallShape call = call_shape_of(program, term);
  if (!call.rest.empty()) return true;
  if (call.callee != nullptr && call.callee_id != id) {
    return groups.together(id, call.callee_id) ||
           std::ranges::any_of(call.direct,
                               [&](TermId given) { return program.type_of(given).level() > 0; });
  }
  return std::ranges::any_of(tails_of(program, term), [&](TermId tail) {
    return may_loop_through_others(program, groups, tail, id);
  });
}

class CallMover {
 public:
  explicit CallMover(Program& program) : program_(program), free_(program) {}

  TermId move_calls(TermId term, DefinitionId owner) {
    if (tails_of(program_, term).empty()) return term;
    term = map_tails(program_, term, [&](TermId tail) { return move_calls(tail, owner); });
    const auto* let = program_.as<Let>(term);
    if (let == nullptr || !is_whole_call_of(program_, let->value, owner) ||
        subterms_of(program_, let->value).size() > largest_call_moved ||
        !is_only_used_last(let->variable, let->body))
      return term;
    return substituted(program_, let->body, let->variable, let->value);
  }

 private:
  /// Whether each path uses the variable once at most, as the result or under its constructors.
  bool is_only_used_last(VariableId variable, TermId term) {
    if (!free_.occurs(variable, term) || is_variable(program_, term, variable)) return true;
    std::vector<TermId> users;
    for_each_child(program_.terms[term].form, [&](TermId child) {
      if (free_.occurs(variable, child)) users.push_back(child);
    });
    if (program_.as<Construct>(term) != nullptr)
      return users.size() == 1 && is_only_used_last(variable, users.front());
    std::vector<TermId> tails = tails_of(program_, term);
    std::erase_if(tails, [&](TermId tail) { return !free_.occurs(variable, tail); });
    return tails.size() == users.size() && std::ranges::all_of(tails, [&](TermId tail) {
             return is_only_used_last(variable, tail);
           });
  }

  Program& program_;
  FreeVariables free_;
};

}  // namespace

Program move_calls_into_holes(Program program) {
  CallMover mover(program);
  for (const DefinitionId id : program.definitions.ids()) {
    Definition& definition = program.definitions[id];
    if (program.type_of(definition.body).is_data())
      definition.body = mover.move_calls(definition.body, id);
  }
  return program;
}

bool may_leave_holes(const Program& program, const Components& groups, DefinitionId id) {
  const TermId body = program.definitions[id].body;
  return program.type_of(body).is_data() && groups.around(id).cyclic &&
         !may_loop_through_others(program, groups, body, id);
}

std::optional<std::size_t> hole_in(const Program& program, const Construct& construct,
                                   DefinitionId owner) {
  for (std::size_t index = construct.fields.size(); index-- > 0;) {
    if (can_end_in_call_of(program, construct.fields[index], owner)) return index;
  }
  return std::nullopt;
}

}  // namespace ctc::backend
