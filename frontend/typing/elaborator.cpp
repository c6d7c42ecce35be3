#include "frontend/typing/elaborator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <ranges>

#include "base/visit.hpp"
#include "core/prelude.hpp"
#include "frontend/typing/patterns.hpp"
#include "frontend/typing/suggestions.hpp"
#include "frontend/typing/tuple_parameters.hpp"

namespace ctc::frontend {

using core::DefinitionId;
using core::TermId;
using core::Type;
using core::VariableId;
using syntax::DeclarationId;
using syntax::ExpressionId;

DefinitionId Elaborator::add(DeclarationId id) {
  const DefinitionId definition = request({id, std::vector<Type>(typing_.schemas[id].variables)});
  define_pending();
  return definition;
}

DefinitionId Elaborator::add_spelled_out(DeclarationId id) {
  const DefinitionId definition = add(id);
  set_body(definition, term(std::get<ExpressionId>(forest_.declarations[id].body)));
  define_pending();
  return definition;
}

std::vector<Note> Elaborator::warnings() const {
  std::vector<Note> notes;
  for (const auto& [location, message] : warnings_) notes.push_back({location, message});
  return notes;
}

DefinitionId Elaborator::request(const Instance& instance) {
  if (const auto known = instances_.find(instance); known != instances_.end()) return known->second;
  const syntax::Declaration& declaration = forest_.declarations[instance.first];
  const Type type =
      ground(typing_.schemas[instance.first].type, instance.second, declaration.location);
  pending_.push_back(instance);
  return instances_[instance] = program_.definitions.add(
             {.name = declaration.name,
              .type = type,
              .location = declaration.location,
              .origin = declaration.primitive ? core::Origin::Anonymous : core::Origin::User});
}

DefinitionId Elaborator::instance_at(ExpressionId name) {
  Instance instance{std::get<DeclarationId>(forest_.as<syntax::Name>(name)->referent), {}};
  if (const auto values = typing_.instances.find(name); values != typing_.instances.end()) {
    for (const OpenType value : values->second) {
      instance.second.push_back(ground(value, current_.second, forest_.expressions[name].location));
    }
  }
  return request(instance);
}

void Elaborator::define_pending() {
  std::vector<DefinitionId> recursive;
  std::optional<std::uint32_t> first;
  while (!pending_.empty()) {
    current_ = std::move(pending_.back());
    pending_.pop_back();
    const DefinitionId id = instances_.at(current_);
    const syntax::Declaration& declaration = forest_.declarations[current_.first];
    first = first.value_or(index_of(id));
    // A constant stands in, so that the definitions around it can still be checked.
    if (!refusals_.attempt([&] { define(id, declaration); })) program_.make_constant(id);
    if (declaration.recursive) recursive.push_back(id);
    if (declaration.let_rec)
      std::ranges::copy(lift_recursive_lets(program_, id, recursive_lets_),
                        std::back_inserter(recursive));
  }
  split_tuple_parameters(program_, recursive);
  if (!first || suggestions_.empty()) return;
  for (const DefinitionId id : program_.definitions.ids() | std::views::drop(*first))
    extract_suggestions(program_, id, suggestions_);
}

void Elaborator::define(DefinitionId id, const syntax::Declaration& declaration) {
  if (declaration.primitive) return set_body(id, primitive(*declaration.primitive, {}));
  by_cases(
      declaration.body, [&](ExpressionId body) { set_body(id, term(body)); },
      [&](const syntax::DerivationBlock& block) {
        auto steps = std::make_shared<core::Derivation>(block.steps);
        for (const auto& [step, name] : block.uses) (*steps)[step].used = instance_at(name);
        program_.definitions[id].derivation = std::move(steps);
      });
}

void Elaborator::set_body(DefinitionId id, TermId term) {
  auto [parameters, body] = abstraction_of(program_, term);
  program_.definitions[id].parameters = std::move(parameters);
  program_.definitions[id].body = body;
}

Type Elaborator::ground(OpenType type, std::span<const Type> values, Location at) {
  if (core::is_users(at) || !users_place_.known()) users_place_ = at;
  const Type result = typing_.unifier.ground(type, values);
  if (result.size() > limits_.type_size) {
    throw Error(Failure::Limit, users_place_,
                fmt::format("a type here passed the limit of {} occurrences of N; "
                            "--max-type-size raises it",
                            limits_.type_size));
  }
  return result;
}

Type Elaborator::type_at(ExpressionId id) {
  return ground(typing_.instances.at(id).front(), current_.second,
                forest_.expressions[id].location);
}

VariableId Elaborator::bind(syntax::BinderId binder) {
  const auto& [text, location, annotation] = forest_.binders[binder];
  return variables_.extended_to(binder) =
             program_.fresh(ground(typing_.binders[binder], current_.second, location), text);
}

TermId Elaborator::term(ExpressionId id, Terms arguments) {
  const Location location = forest_.expressions[id].location;
  budget_.spend(1, location);
  const auto applied = [&](core::Form form) {
    return program_.apply(program_.add(std::move(form), location), std::move(arguments));
  };
  return by_cases(
      forest_.expressions[id].form,
      [&](const syntax::Name& form) { return name(id, form, std::move(arguments)); },
      [&](const syntax::Numeral& form) { return program_.numeral(form.value); },
      [&](const syntax::Builtin& form) { return primitive(form.primitive, std::move(arguments)); },
      [&](const syntax::Recursor&) { return recursor(id, std::move(arguments)); },
      [&](const syntax::Apply& form) {
        Terms all;
        for (const ExpressionId argument : form.arguments) all.push_back(term(argument));
        all.insert(all.end(), arguments.begin(), arguments.end());
        return term(form.function, std::move(all));
      },
      [&](const syntax::Function& form) {
        return applied(core::Lambda{bind(form.parameter), term(form.body)});
      },
      [&](const syntax::Let& form) {
        const VariableId variable = bind(form.binder);
        program_.variables[variable].is_users_let = true;
        if (form.is_recursive) recursive_lets_[variable] = forest_.binders[form.binder].location;
        return applied(core::Let{variable, term(form.value), term(form.body)});
      },
      [&](const syntax::If& form) {
        const TermId condition = term(form.condition);
        const TermId if_true = term(form.if_true);
        return applied(
            core::Match{condition, term(form.if_false), program_.fresh(Type()), if_true});
      },
      [&](const syntax::Match& form) {
        return program_.apply(match(form, location), std::move(arguments));
      },
      [&](const syntax::Constructor& form) {
        return constructor(id, form.index, std::move(arguments));
      },
      [&](const syntax::Size&) {
        return saturate(std::array{type_at(id)}, std::move(arguments),
                        [&](const Terms& operands) { return program_.size_of(operands.front()); });
      },
      [&](const syntax::Fold& form) {
        return program_.apply(fold(id, form), std::move(arguments));
      },
      [&](const syntax::Measured& form) {
        std::vector<core::Binding> norms;
        for (const ExpressionId norm : form.norms) {
          norms.push_back({program_.fresh(Type()), term(norm)});
          suggestions_.insert(norms.back().variable);
        }
        return program_.let(norms, term(form.body, std::move(arguments)));
      },
      [&](const syntax::Annotated& form) { return term(form.term, std::move(arguments)); });
}

TermId Elaborator::name(ExpressionId id, const syntax::Name& name, Terms arguments) {
  const Location location = forest_.expressions[id].location;
  if (const auto* binder = std::get_if<syntax::BinderId>(&name.referent)) {
    return program_.apply(program_.add(core::Local{variables_[*binder]}, location),
                          std::move(arguments));
  }
  if (const auto& leaf = forest_.declarations[std::get<DeclarationId>(name.referent)].primitive) {
    return primitive(*leaf, std::move(arguments));
  }
  return program_.call(instance_at(id), std::move(arguments), location);
}

TermId Elaborator::match(const syntax::Match& match, Location location) {
  std::vector<core::Binding> bindings;
  std::vector<VariableId> scrutinees;
  for (const ExpressionId scrutinee : match.scrutinees) {
    const TermId value = term(scrutinee);
    const auto* local = program_.as<core::Local>(value);
    if (local == nullptr) bindings.push_back({program_.fresh(program_.type_of(value)), value});
    scrutinees.push_back(local != nullptr ? local->variable : bindings.back().variable);
  }
  const MatchContext context{
      .forest = forest_,
      .program = program_,
      .budget = budget_,
      .warnings = warnings_,
      .is_recursive = forest_.declarations[current_.first].recursive ||
                      forest_.declarations[current_.first].let_rec,
      .chains = chains_,
      .gaps = gaps_,
      .evaluated = evaluated_,
      .bind = [&](syntax::BinderId binder,
                  VariableId variable) { variables_.extended_to(binder) = variable; },
      .elaborate = [&](ExpressionId body) { return term(body); }};
  return program_.let(bindings, compile_match(context, scrutinees, match, location));
}

TermId Elaborator::fold(ExpressionId id, const syntax::Fold& fold) {
  core::Fold result{term(fold.scrutinee), {}};
  const Type data = program_.type_of(result.scrutinee);
  for (const auto& [pattern, previous, body] : fold.cases) {
    core::Arm arm{};
    for (const syntax::Pattern& field : pattern.fields) arm.fields.push_back(bind(*field.rest));
    for (const syntax::BinderId binder : previous) arm.previous.push_back(bind(binder));
    const std::size_t count = recursive_fields(data, result.arms.size()).size();
    while (arm.previous.size() < count) arm.previous.push_back(program_.fresh(type_at(id)));
    evaluated_.insert(arm.fields.begin(), arm.fields.end());
    arm.body = term(body);
    result.arms.push_back(std::move(arm));
  }
  return program_.add(std::move(result), forest_.expressions[id].location);
}

/// Gives `build` a term for each of `parameters`, abstracting over those that have no argument.
template <class Build>
TermId Elaborator::saturate(std::span<const Type> parameters, Terms arguments, const Build& build) {
  if (arguments.size() >= parameters.size()) {
    Terms extra(arguments.begin() + std::ssize(parameters), arguments.end());
    arguments.resize(parameters.size());
    return program_.apply(build(std::move(arguments)), std::move(extra));
  }
  // The arguments that are given stay outside the λs, to be computed once.
  std::vector<core::Binding> bindings;
  for (TermId& argument : arguments) {
    if (program_.as<core::Lambda>(argument) == nullptr) {
      argument = program_.named(argument, bindings);
    }
  }
  const std::vector<VariableId> missing = program_.fresh(parameters.subspan(arguments.size()));
  for (const VariableId variable : missing) arguments.push_back(program_.local(variable));
  return program_.let(bindings, program_.lambda(missing, build(std::move(arguments))));
}

TermId Elaborator::primitive(core::Primitive primitive, Terms arguments) {
  return saturate(
      std::vector<Type>(arity_of(primitive)), std::move(arguments),
      [&](Terms operands) { return program_.operation(primitive, std::move(operands)); });
}

TermId Elaborator::constructor(ExpressionId id, std::uint32_t index, Terms arguments) {
  const Type type = type_at(id);
  return saturate(type.constructors()[index].fields, std::move(arguments), [&](Terms fields) {
    return program_.add(core::Construct{type, index, std::move(fields)},
                        forest_.expressions[id].location);
  });
}

TermId Elaborator::recursor(ExpressionId id, Terms arguments) {
  const Location location = forest_.expressions[id].location;
  const Type result = type_at(id);
  const std::array step_parameters{Type(), result};
  const std::array parameters{result, Type::function(step_parameters, result), Type()};
  return saturate(parameters, std::move(arguments), [&](const Terms& parts) {
    // The step's own λs become the binders of `rec`; any that it lacks are supplied by η.
    TermId step = parts[1];
    std::vector<core::Binding> bindings;
    if (program_.as<core::Lambda>(step) == nullptr && program_.as<core::Global>(step) == nullptr) {
      step = program_.named(step, bindings);
    }
    std::vector<VariableId> binders;
    for (const Type type : step_parameters) {
      const auto* lambda = program_.as<core::Lambda>(step);
      binders.push_back(lambda != nullptr ? lambda->parameter : program_.fresh(type));
      step =
          lambda != nullptr ? lambda->body : program_.apply(step, {program_.local(binders.back())});
    }
    return program_.let(
        bindings,
        program_.add(core::Rec{parts[2], parts[0], binders[0], binders[1], step}, location));
  });
}

}  // namespace ctc::frontend
