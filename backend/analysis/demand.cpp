#include "backend/analysis/demand.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>

#include "base/visit.hpp"

namespace ctc::backend {

using namespace core;

Demand::Demand(const Program& program)
    : program_(program), arities_(program), strict_lets_(program.terms.size()) {
  for (const DefinitionId id : program.definitions.ids()) {
    of_definitions_.add({std::vector<bool>(program.definitions[id].parameters.size(), true), {}});
    stale_.insert(id);
  }
  while (!stale_.empty()) {
    // Callees tend to be numbered after their callers.
    current_ = stale_.extract(std::prev(stale_.end())).value();
    const Definition& definition = program.definitions[current_];
    narrow(of_definitions_[current_], definition.parameters, definition.body);
  }
}

const std::vector<bool>& Demand::of(Callee callee) const {
  const auto* id = std::get_if<DefinitionId>(&callee);
  return (id != nullptr ? of_definitions_[*id] : of_closures_.at(std::get<Type>(callee))).needed;
}

Demand::Signature& Demand::signature_of(Type closure) {
  Signature& signature = of_closures_[closure];
  signature.needed.resize(arities_.of(closure), true);
  return signature;
}

void Demand::narrow(Signature& signature, std::span<const VariableId> parameters, TermId body) {
  const VariableSet needed = needed_by(body);
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    if (!signature.needed[index] || contains(needed, parameters[index])) continue;
    signature.needed[index] = false;
    stale_.merge(signature.readers);
    signature.readers.clear();
  }
}

void Demand::pass(Signature& signature, std::span<const TermId> arguments, VariableSet& needed) {
  signature.readers.insert(current_);
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const VariableSet of_argument = needed_by(arguments[index]);
    if (signature.needed[index]) unite(needed, of_argument);
  }
}

VariableSet Demand::needed_by_call(const CallShape& call) {
  VariableSet needed;
  if (call.callee != nullptr) {
    pass(of_definitions_[call.callee_id], call.direct, needed);
  } else {
    needed = needed_by(call.head);
  }
  Type type = call.rest_type;
  for (auto rest = call.rest; !rest.empty();) {
    const std::size_t count = arities_.of(type);
    pass(signature_of(type), rest.first(count), needed);
    rest = rest.subspan(count);
    type = type.after(count);
  }
  return needed;
}

VariableSet Demand::needed_by_all(std::span<const TermId> terms) {
  VariableSet needed;
  for (const TermId term : terms) unite(needed, needed_by(term));
  return needed;
}

VariableSet Demand::needed_by_case(const Case& form) {
  VariableSet needed = needed_by(form.arms.front().body);
  for (const VariableId field : form.arms.front().fields) std::erase(needed, field);
  for (const Arm& arm : std::span(form.arms).subspan(1)) {
    const VariableSet of_arm = needed_by(arm.body);
    std::erase_if(needed, [&](VariableId variable) { return !contains(of_arm, variable); });
  }
  unite(needed, needed_by(form.scrutinee));
  return needed;
}

VariableSet Demand::needed_by(TermId term) {
  return by_cases(
      program_.terms[term].form, [](const Local& local) { return VariableSet{local.variable}; },
      [](const Global&) { return VariableSet(); }, [](const Numeral&) { return VariableSet(); },
      [&](const Operation& operation) { return needed_by_all(operation.operands); },
      [&](const Apply&) { return needed_by_call(call_shape_of(program_, term)); },
      [&](const Lambda&) {
        const Abstraction closure = arities_.open(program_, term);
        narrow(signature_of(program_.type_of(term)), closure.parameters, closure.body);
        return VariableSet();
      },
      [&](const Let& let) {
        VariableSet needed = needed_by(let.body);
        const VariableSet of_value = needed_by(let.value);
        strict_lets_[term] = std::erase(needed, let.variable) > 0;
        if (strict_lets_[term]) unite(needed, of_value);
        return needed;
      },
      [&](const Match& match) {
        VariableSet needed;
        std::ranges::set_intersection(needed_by(match.if_zero), needed_by(match.if_successor),
                                      std::back_inserter(needed));
        unite(needed, needed_by(match.scrutinee));
        return needed;
      },
      [&](const Construct& construct) { return needed_by_all(construct.fields); },
      [&](const Case& form) { return needed_by_case(form); },
      [&](const Size& size) { return needed_by(size.operand); },
      [](const Fold&) -> VariableSet { throw std::logic_error("a recursor was not lowered"); },
      [](const Rec&) -> VariableSet { throw std::logic_error("a recursor was not lowered"); });
}

}  // namespace ctc::backend
