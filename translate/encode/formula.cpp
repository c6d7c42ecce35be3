#include "translate/encode/formula.hpp"

#include <ranges>
#include <utility>

#include "core/defaults.hpp"

namespace ctc::translate {

using namespace core;

Formula Formula::with(Primitive primitive, const Formula& right) const {
  const auto is = [&](const Formula& operand, int value) {
    const auto* numeral = program_->as<Numeral>(operand.term_);
    return numeral != nullptr && numeral->value == value;
  };
  const bool adds = primitive == Primitive::Add;
  const bool multiplies = primitive == Primitive::Multiply;
  if ((adds || primitive == Primitive::Subtract) && is(right, 0)) return *this;
  if ((multiplies || primitive == Primitive::Divide) && is(right, 1)) return *this;
  if ((adds && is(*this, 0)) || (multiplies && is(*this, 1))) return right;
  return {*program_, program_->operation(primitive, {term_, right.term_})};
}

Formula Formula::with(Primitive primitive, const mpz_class& right) const {
  return with(primitive, Formula(*program_, program_->numeral(right)));
}

Formula Formula::as_exponent() const {
  return Formula(*program_, program_->numeral(2)).with(Primitive::Power, *this);
}

Formula Formula::decides(const Formula& yes, const Formula& no) const {
  return {*program_, program_->add(Match{term_, no.term_, program_->fresh(Type()), yes.term_})};
}

Formula Formula::named(std::string name, std::vector<Binding>& bindings) const {
  bindings.push_back({program_->variables.add({std::move(name), Type(), true}), term_});
  return {*program_, bindings.back().variable};
}

TermId branch_at(Program& program, TermId selector, std::span<const TermId> branches) {
  const std::vector<VariableId> below = program.fresh(std::vector<Type>(branches.size() - 1));
  TermId rest = branches.back();
  for (std::size_t index = below.size(); index-- > 0;) {
    rest = program.add(Match{index == 0 ? selector : program.local(below[index - 1]),
                             branches[index], below[index], rest});
  }
  return rest;
}

TermId on_fuel(Program& program, TermId fuel, std::span<const VariableId> parameters, Type result,
               const std::function<TermId(TermId)>& body) {
  for (const VariableId parameter : std::views::reverse(parameters))
    result = Type::arrow(program.type_of(parameter), result);
  const VariableId again = program.fresh(result, "again");
  return program.add(Rec{fuel, default_at(program, result), program.fresh(Type(), "fuel"), again,
                         program.lambda(parameters, body(program.local(again)))});
}

DefinitionId add_definition(Program& program, Definition definition) {
  definition.type = program.type_of(definition.body);
  for (const VariableId parameter : std::views::reverse(definition.parameters))
    definition.type = Type::arrow(program.type_of(parameter), definition.type);
  return program.definitions.add(std::move(definition));
}

}  // namespace ctc::translate
