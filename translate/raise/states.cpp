#include "translate/raise/states.hpp"

#include <algorithm>
#include <utility>

#include "core/defaults.hpp"
#include "core/traversal.hpp"

namespace ctc::translate {

using namespace core;

TermId eta_reduced(Program& program, std::span<const VariableId> parameters, TermId body) {
  auto [head, arguments] = spine_of(program, body);
  const auto mentions_last = [&](TermId term) {
    return is_variable(program, term, parameters.back());
  };
  const auto uses_last = [&](TermId term) {
    return std::ranges::any_of(subterms_of(program, term), mentions_last);
  };
  while (!parameters.empty() && !arguments.empty() && mentions_last(arguments.back())) {
    const auto before = arguments.first(arguments.size() - 1);
    if (uses_last(head) || std::ranges::any_of(before, uses_last)) break;
    parameters = parameters.first(parameters.size() - 1);
    arguments = before;
  }
  return program.lambda(parameters, program.apply(head, {arguments.begin(), arguments.end()}));
}

void StateType::Union::add(std::span<const Variable> parameters,
                           const std::vector<bool>& left_out) {
  Places& own = places.emplace_back();
  for (const Variable& parameter : parameters) {
    if (left_out[own.size()]) {
      own.emplace_back();
      continue;
    }
    std::size_t slot = 0;
    while (slot < slots.size() &&
           (slots[slot].type != parameter.type || std::ranges::count(own, slot) > 0))
      ++slot;
    if (slot == slots.size()) slots.push_back(parameter);
    own.emplace_back(slot);
  }
}

std::vector<Type> StateType::Union::types() const {
  std::vector<Type> list;
  for (const Variable& slot : slots) list.push_back(slot.type);
  return list;
}

std::vector<TermId> StateType::Union::padded(Program& program, std::size_t index,
                                             std::span<const TermId> arguments) const {
  std::vector<TermId> values;
  for (const Variable& slot : slots) {
    const auto place = std::ranges::find(places[index], values.size());
    values.push_back(place != places[index].end()
                         ? arguments[static_cast<std::size_t>(place - places[index].begin())]
                         : default_at(program, slot.type));
  }
  return values;
}

StateType::StateType(std::vector<Signature> functions) : functions_(std::move(functions)) {
  for (const Signature& function : functions_) {
    parameters_.add(function.parameters, function.left_out);
    std::vector<Variable> later;
    for (const Type type : function.result.parameters()) later.push_back({"", type});
    results_.add(later, std::vector<bool>(later.size()));
    if (std::ranges::count(ends_, function.result.result()) == 0)
      ends_.push_back(function.result.result());
  }
}

Type StateType::result() const {
  return Type::function(results_.types(), ends_.size() == 1 ? ends_.front() : Type::tuple(ends_));
}

Type StateType::type() const {
  const Type untagged = Type::function(parameters_.types(), result());
  return is_tagged() ? Type::arrow(Type(), untagged) : untagged;
}

StateType::Places StateType::places_of(std::size_t index) const {
  Places places;
  std::size_t before = is_tagged() ? 1 : 0;
  for (const Union* part : {&parameters_, &results_}) {
    for (const auto& slot : part->places[index])
      places.push_back(slot ? std::optional(before + *slot) : std::nullopt);
    before += part->slots.size();
  }
  return places;
}

std::optional<std::size_t> StateType::component_of(std::size_t index) const {
  if (ends_.size() == 1) return std::nullopt;
  return std::ranges::find(ends_, functions_[index].result.result()) - ends_.begin();
}

// Both coercions name the function outside their λs, so that its work is still done once.

TermId StateType::widened(Program& program, std::size_t index, TermId value) const {
  if (functions_[index].result == result()) return value;
  std::vector<Binding> shared;
  const TermId function = program.named(value, shared);
  const std::vector<VariableId> slots = program.fresh(results_.types());
  std::vector<TermId> own;
  for (const auto& slot : results_.places[index]) own.push_back(program.local(slots[*slot]));
  TermId end = program.apply(function, std::move(own));
  if (ends_.size() > 1) {
    std::vector<TermId> components;
    for (const Type type : ends_)
      components.push_back(type == program.type_of(end) ? end : default_at(program, type));
    end = program.tuple(std::move(components));
  }
  return program.let(shared, program.lambda(slots, end));
}

TermId StateType::narrowed(Program& program, std::size_t index, TermId value) const {
  if (functions_[index].result == result()) return value;
  std::vector<Binding> shared;
  const TermId function = program.named(value, shared);
  const std::vector<VariableId> own = program.fresh(functions_[index].result.parameters());
  TermId end = program.apply(function, results_.padded(program, index, program.locals(own)));
  if (const auto place = component_of(index)) end = program.component(end, *place);
  return program.let(shared, program.lambda(own, end));
}

TermId StateType::call(Program& program, TermId all, std::size_t index,
                       std::vector<TermId> arguments) const {
  const std::vector<Variable>& parameters = functions_[index].parameters;
  std::vector<Binding> shared;
  std::vector<VariableId> missing;
  if (arguments.size() < parameters.size()) {
    for (TermId& argument : arguments) argument = program.named(argument, shared);
  }
  while (arguments.size() < parameters.size()) {
    arguments.push_back(
        program.local(missing.emplace_back(program.variables.add(parameters[arguments.size()]))));
  }
  std::vector<TermId> state = parameters_.padded(program, index, arguments);
  if (is_tagged()) state.insert(state.begin(), program.numeral(index));
  const TermId value = narrowed(program, index, program.apply(all, std::move(state)));
  arguments.erase(arguments.begin(), arguments.begin() + std::ssize(parameters));
  return program.let(shared,
                     eta_reduced(program, missing, program.apply(value, std::move(arguments))));
}

TermId StateType::join(Program& program, std::span<const TermId> functions,
                       std::span<const TermId> in_scope) const {
  std::vector<VariableId> slots;
  for (const Variable& slot : parameters_.slots) slots.push_back(program.variables.add(slot));
  const auto chosen = [&](std::size_t index) {
    std::vector<TermId> arguments;
    for (const auto& slot : parameters_.places[index]) {
      arguments.push_back(slot ? program.local(slots[*slot]) : in_scope[arguments.size()]);
    }
    return widened(program, index, program.apply(functions[index], std::move(arguments)));
  };
  TermId body = chosen(functions.size() - 1);
  VariableId tag = program.fresh(Type());
  for (std::size_t index = functions.size() - 1; index-- > 0;) {
    const VariableId smaller = std::exchange(tag, program.fresh(Type(), "which"));
    body = program.add(Match{program.local(tag), chosen(index), smaller, body});
  }
  if (is_tagged()) slots.insert(slots.begin(), tag);
  return program.lambda(slots, body);
}

}  // namespace ctc::translate
