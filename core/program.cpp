#include "core/program.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "base/visit.hpp"
#include "core/defaults.hpp"

namespace ctc::core {

bool Program::is_atom(TermId term) const {
  return as<Local>(term) != nullptr || as<Numeral>(term) != nullptr;
}

TermId Program::add(Form form, Location location) {
  if (auto* outer = std::get_if<Apply>(&form)) {
    if (outer->arguments.empty()) return outer->function;
    if (!location.known()) location = terms[outer->function].location;
    if (const auto* inner = as<Apply>(outer->function)) {
      outer->arguments.insert(outer->arguments.begin(), inner->arguments.begin(),
                              inner->arguments.end());
      outer->function = inner->function;
    }
  }
  const Type type = by_cases(
      form, [&](const Local& local) { return type_of(local.variable); },
      [&](const Global& global) { return definitions[global.definition].type; },
      [](const Numeral&) { return Type(); }, [](const Operation&) { return Type(); },
      [&](const Apply& apply) { return type_of(apply.function).after(apply.arguments.size()); },
      [&](const Lambda& lambda) {
        return Type::arrow(type_of(lambda.parameter), type_of(lambda.body));
      },
      [&](const Let& let) { return type_of(let.body); },
      [&](const Match& match) { return type_of(match.if_zero); },
      [&](const Rec& rec) { return type_of(rec.base); },
      [](const Construct& construct) { return construct.type; },
      [&](const Case& cases) { return type_of(cases.arms.front().body); },
      [&](const Fold& fold) { return type_of(fold.arms.front().body); },
      [](const Size&) { return Type(); });
  return terms.add({std::move(form), type, location});
}

VariableId Program::fresh(Type type, std::string name) {
  return variables.add({std::move(name), type});
}

std::vector<VariableId> Program::fresh(std::span<const Type> types) {
  std::vector<VariableId> list;
  for (const Type type : types) list.push_back(fresh(type));
  return list;
}

std::vector<TermId> Program::locals(std::span<const VariableId> list) {
  std::vector<TermId> result;
  for (const VariableId variable : list) result.push_back(local(variable));
  return result;
}

TermId Program::operation(Primitive primitive, std::vector<TermId> operands) {
  return add(Operation{primitive, std::move(operands)});
}

TermId Program::construct(Type type, std::uint32_t constructor, std::vector<TermId> fields) {
  return add(Construct{type, constructor, std::move(fields)});
}

TermId Program::tuple(std::vector<TermId> components) {
  std::vector<Type> types;
  for (const TermId part : components) types.push_back(type_of(part));
  return construct(Type::tuple(std::move(types)), 0, std::move(components));
}

TermId Program::component(TermId tuple, std::size_t position) {
  const std::vector<VariableId> fields = fresh(type_of(tuple).constructors().front().fields);
  return add(Case{tuple, {{fields, {}, local(fields[position])}}});
}

TermId Program::size_of(TermId value) {
  if (type_of(value).is_function()) return numeral(0);
  return type_of(value).is_number() ? value : add(Size{value});
}

TermId Program::apply(TermId function, std::vector<TermId> arguments) {
  return add(Apply{function, std::move(arguments)});
}

TermId Program::call(DefinitionId definition, std::vector<TermId> arguments, Location location) {
  return apply(add(Global{definition}, location), std::move(arguments));
}

TermId Program::lambda(std::span<const VariableId> parameters, TermId body) {
  for (const VariableId parameter : std::views::reverse(parameters)) {
    body = add(Lambda{parameter, body});
  }
  return body;
}

TermId Program::let(std::span<const Binding> bindings, TermId body) {
  for (const Binding& binding : std::views::reverse(bindings)) {
    body = add(Let{binding.variable, binding.value, body});
  }
  return body;
}

void Program::note_ancestors() {
  for (const DefinitionId id : definitions.ids()) definitions[id].ancestor = id;
}

void Program::take_all_arguments(DefinitionId id) {
  Definition& definition = definitions[id];
  const auto [written, body] = abstraction_of(*this, definition.body);
  const std::vector<VariableId> more = fresh(type_of(body).parameters());
  for (const auto* list : {&written, &more})
    definition.parameters.insert(definition.parameters.end(), list->begin(), list->end());
  definition.body = apply(body, locals(more));
}

void Program::make_constant(DefinitionId id) {
  Definition& definition = definitions[id];
  definition.derivation = nullptr;
  definition.parameters = fresh(definition.type.parameters());
  definition.body = default_at(*this, definition.type.result());
}

TermId Program::named(TermId term, std::vector<Binding>& bindings) {
  if (is_atom(term)) return term;
  bindings.push_back({fresh(type_of(term)), term});
  return local(bindings.back().variable);
}

bool is_variable(const Program& program, TermId term, VariableId variable) {
  const auto* local = program.as<Local>(term);
  return local != nullptr && local->variable == variable;
}

std::optional<std::size_t> projected_by(const Program& program, const Case& form) {
  const Arm& arm = form.arms.front();
  const auto field = std::ranges::find_if(
      arm.fields, [&](VariableId variable) { return is_variable(program, arm.body, variable); });
  if (form.arms.size() > 1 || field == arm.fields.end()) return std::nullopt;
  return field - arm.fields.begin();
}

Form by_constructors(const Program& program, TermId subject, std::vector<Arm> arms, bool recurses) {
  if (program.type_of(subject).is_data())
    return recurses ? Form(Fold{subject, std::move(arms)}) : Form(Case{subject, std::move(arms)});
  const auto& [predecessor, previous, step] = arms[1];
  if (recurses) return Rec{subject, arms[0].body, predecessor.front(), previous.front(), step};
  return Match{subject, arms[0].body, predecessor.front(), step};
}

std::span<const Arm> arms_of(const Form& form) {
  if (const auto* cases = std::get_if<Case>(&form)) return cases->arms;
  if (const auto* fold = std::get_if<Fold>(&form)) return fold->arms;
  return {};
}

Spine spine_of(const Program& program, TermId term) {
  const auto* apply = program.as<Apply>(term);
  return apply != nullptr ? Spine{apply->function, apply->arguments} : Spine{term, {}};
}

Abstraction abstraction_of(const Program& program, TermId term) {
  Abstraction abstraction{{}, term};
  while (const auto* lambda = program.as<Lambda>(abstraction.body)) {
    abstraction.parameters.push_back(lambda->parameter);
    abstraction.body = lambda->body;
  }
  return abstraction;
}

}  // namespace ctc::core
