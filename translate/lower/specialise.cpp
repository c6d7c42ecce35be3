#include "translate/lower/specialise.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/visit.hpp"
#include "core/traversal.hpp"
#include "translate/lower/fixed_parameters.hpp"
#include "translate/lower/shapes.hpp"
#include "translate/lower/titles.hpp"
#include "translate/simplify/arity.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::translate {
namespace {

using namespace core;

using Kind = Code::Kind;
using Values = std::vector<Value>;
using Arguments = std::span<const Value>;

Value held_in(VariableId variable) { return {ShapeId::Dynamic, {variable}}; }

Values joined(Values first, Arguments second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class Specialiser {
 public:
  Specialiser(const Program& source, const Specialisation& options, Budget& budget)
      : source_(source),
        options_(options),
        budget_(budget),
        groups_(components_of(source)),
        arities_(source, groups_,
                 options.keep_sharing ? Arities::Numbers::MayBeLong : Arities::Numbers::Short),
        free_(source),
        values_(source.variables.size()) {}

  Specialised run() && {
    out_.entry = root_for(source_.entry);
    for (const DefinitionId id : source_.exports) out_.exports.push_back(root_for(id));
    std::map<DefinitionId, Value> applications;
    for (; !pending_.empty(); pending_.pop_front()) {
      define(pending_.front());
      applications[pending_.front().definition] = pending_.front().application;
    }
    borrow_parameter_names(out_);
    return {std::move(out_),
            {repeated_.begin(), repeated_.end()},
            std::move(shapes_),
            std::move(applications)};
  }

 private:
  struct Pending {
    DefinitionId definition;
    Value application;  ///< Its captures are the definition's parameters.
  };

  /// The definition `id` at its own type, with all its arguments left to run time.
  DefinitionId root_for(DefinitionId id) {
    const Definition& root = source_.definitions[id];
    const std::vector<VariableId> parameters = out_.fresh(root.type.parameters());
    Values arguments;
    for (const VariableId parameter : parameters) arguments.push_back(held_in(parameter));
    const TermId body = scoped([&] { return call(definition_value(id), arguments); });
    const auto* global = out_.as<Global>(spine_of(out_, body).head);
    if (global != nullptr && out_.definitions[global->definition].type == root.type)
      return global->definition;
    return out_.definitions.add({root.name, root.type, parameters, body, root.location});
  }

  [[nodiscard]] bool is_high(Type type) const {
    return type.is_function() && type.level() > options_.level;
  }

  VariableId copy_of(VariableId variable) {
    const VariableId copy = out_.variables.add(source_.variables[variable]);
    bind(variable, held_in(copy));
    return copy;
  }

  std::vector<VariableId> copies_of(std::vector<VariableId> variables) {
    for (VariableId& variable : variables) variable = copy_of(variable);
    return variables;
  }

  void bind(VariableId variable, Value value) {
    titles_.offer_name(variable, value);
    shadowed_.emplace_back(variable, std::exchange(values_[variable], std::move(value)));
  }

  /// The arity analysis, told what the free variables of `term` are bound to.
  Arities& arities_in(TermId term) {
    for (const VariableId variable : free_.of(term)) {
      const Value& bound = values_[variable];
      arities_.assume(variable, bound.is_dynamic() ? 1 : shapes_.code_of(bound).arity);
    }
    return arities_;
  }

  void bind_let(const Let& let) {
    Value bound = value(let.value);
    titles_.name_let(let, bound);
    bind(let.variable, std::move(bound));
  }

  /// Runs `build`, and wraps its result in the `let`s that it asked for.
  template <class Build>
  TermId scoped(const Build& build) {
    std::vector<Binding> outer = std::exchange(floated_, {});
    const TermId body = build();
    return out_.let(std::exchange(floated_, std::move(outer)), body);
  }

  Value at_run_time(TermId term) {
    if (const auto* local = out_.as<Local>(term)) return held_in(local->variable);
    floated_.push_back({out_.fresh(out_.type_of(term)), term});
    return held_in(floated_.back().variable);
  }

  // Terms as code

  TermId residual(TermId term, Arguments arguments = {}) {
    return scoped([&] { return applied(term, arguments); });
  }

  TermId applied(TermId term, Arguments arguments) {
    const Location location = source_.terms[term].location;
    budget_.spend(1, titles_.place_for(location));
    return titles_.within(location, [&] { return code_for(term, arguments); });
  }

  TermId code_for(TermId term, Arguments arguments) {
    const Location location = source_.terms[term].location;
    return by_cases(
        source_.terms[term].form,
        [&](const Local& local) { return call(values_[local.variable], arguments); },
        [&](const Global& global) { return call(definition_value(global.definition), arguments); },
        [&](const Numeral& numeral) { return out_.numeral(numeral.value); },
        [&](Operation operation) {
          for (TermId& operand : operation.operands) operand = residual(operand);
          return out_.add(std::move(operation));
        },
        [&](const Apply& apply) {
          return applied(apply.function, joined(values_of(apply.arguments), arguments));
        },
        [&](const Lambda& lambda) {
          if (arguments.empty()) {
            return out_.add(Lambda{copy_of(lambda.parameter), residual(lambda.body)}, location);
          }
          bind(lambda.parameter, arguments.front());
          return applied(lambda.body, arguments.subspan(1));
        },
        [&](const Let& let) {
          bind_let(let);
          return applied(let.body, arguments);
        },
        [&](const Match& match) { return branches(match, residual(match.scrutinee), arguments); },
        [&](const Rec& rec) {
          if (!options_.keep_recursors) return call_loop(term, rec.counter, arguments);
          const Rec kept{residual(rec.counter), residual(rec.base), copy_of(rec.predecessor),
                         copy_of(rec.previous), residual(rec.step)};
          return apply_at_run_time(out_.add(kept, location), arguments);
        },
        [&](Construct construct) {
          for (TermId& field : construct.fields) field = residual(field);
          return out_.add(std::move(construct), location);
        },
        [&](const Case& form) {
          return out_.add(Case{residual(form.scrutinee), residual(form.arms, arguments)}, location);
        },
        [&](const Fold& fold) {
          if (!options_.keep_recursors) return call_loop(term, fold.scrutinee, arguments);
          return apply_at_run_time(
              out_.add(Fold{residual(fold.scrutinee), residual(fold.arms, {})}, location),
              arguments);
        },
        [&](const Size& size) { return out_.add(Size{residual(size.operand)}, location); });
  }

  std::vector<Arm> residual(std::vector<Arm> arms, Arguments arguments) {
    for (Arm& arm : arms)
      arm = {copies_of(arm.fields), copies_of(arm.previous), residual(arm.body, arguments)};
    return arms;
  }

  TermId call_loop(TermId term, TermId subject, Arguments arguments) {
    return call(loop_value(term, arguments.size()), joined({value(subject)}, arguments));
  }

  TermId branches(const Match& match, TermId scrutinee, Arguments arguments) {
    return out_.add(Match{scrutinee, residual(match.if_zero, arguments), copy_of(match.predecessor),
                          residual(match.if_successor, arguments)});
  }

  TermId apply_at_run_time(TermId function, Arguments arguments) {
    std::vector<TermId> terms;
    for (const Value& argument : arguments) terms.push_back(call(argument, {}));
    return out_.apply(function, std::move(terms));
  }

  // Terms as values

  Values values_of(const std::vector<TermId>& terms) {
    Values values;
    for (const TermId term : terms) values.push_back(value(term));
    return values;
  }

  Value value(TermId term) {
    if (!is_high(source_.type_of(term))) return at_run_time(residual(term));
    return titles_.within(source_.terms[term].location, [&] { return oracle_for(term); });
  }

  Value oracle_for(TermId term) {
    const Type type = source_.type_of(term);
    const Location location = source_.terms[term].location;
    return by_cases(
        source_.terms[term].form, [&](const Local& local) { return values_[local.variable]; },
        [&](const Global& global) {
          return partial(definition_value(global.definition), {}, location);
        },
        [&](const Apply& apply) {
          const Value function = value(apply.function);
          return partial(function, values_of(apply.arguments), location);
        },
        [&](const Lambda&) {
          return closure({Kind::Function, index_of(term), type, arities_in(term).of(term)}, {});
        },
        [&](const Let& let) {
          bind_let(let);
          return value(let.body);
        },
        [&](const Match& match) {
          const Code code{Kind::Choice, index_of(term), type, arities_in(term).of_branches(match)};
          return partial(closure(code, {value(match.scrutinee)}), {}, location);
        },
        [&](const Rec& rec) {
          return partial(loop_value(term, 0), {value(rec.counter)}, location);
        },
        [&](const Case& form) {
          const Code code{Kind::Choice, index_of(term), type,
                          arities_in(term).of_branches(form.arms)};
          return partial(closure(code, {value(form.scrutinee)}), {}, location);
        },
        [&](const Fold& fold) {
          return partial(loop_value(term, 0), {value(fold.scrutinee)}, location);
        },
        [](const auto&) -> Value { throw std::logic_error("only a function can be an oracle"); });
  }

  Value closure(const Code& code, Values parts) {
    const TermId term{code.subject};
    for (const VariableId variable : captured_by(source_, term, free_))
      parts.push_back(values_[variable]);
    return oracle(code, parts);
  }

  Value oracle(const Code& code, Arguments parts) {
    Value packed = shapes_.pack(code, parts, budget_);
    titles_.entitle(packed);
    return packed;
  }

  Value definition_value(DefinitionId id) {
    return oracle({Kind::Definition, index_of(id), source_.definitions[id].type, arities_.of(id)},
                  {});
  }

  /// A `rec` as a function of its counter or its data, which is about to get `arguments` more.
  Value loop_value(TermId term, std::size_t arguments) {
    const auto* rec = source_.as<Rec>(term);
    const auto* fold = source_.as<Fold>(term);
    const Type type = source_.type_of(term);
    const Type subject = rec != nullptr ? Type() : source_.type_of(fold->scrutinee);
    std::size_t arity = 0;
    if (is_high(type)) {
      Arities& arities = arities_in(term);
      arity = rec != nullptr ? arities.of_branches(*rec) : arities.of_branches(fold->arms);
      if (arity == 0 && (rec != nullptr ? uses_previous_once(source_, *rec, arguments)
                                        : uses_previous_once(source_, *fold, arguments)))
        arity = arguments;
    }
    const bool by_oracle = is_high(type) && (arity > 0 || !options_.keep_sharing);
    return closure({by_oracle ? Kind::OracleLoop : Kind::ValueLoop, index_of(term),
                    Type::arrow(subject, type), 1 + arity},
                   {});
  }

  /// `function` applied to `arguments`, where the result is still too high.
  Value partial(const Value& function, const Values& arguments, Location location) {
    if (function.is_dynamic()) return at_run_time(call(function, arguments));
    const Code code = shapes_.code_of(function);
    if (code.arity <= arguments.size()) {
      if (options_.keep_sharing) return computed_once(function, arguments, location);
      repeated_.insert(titles_.place_for(location));
    }
    if (arguments.empty()) return function;
    const Code rest{Kind::Partial, 0, code.type.after(arguments.size()),
                    code.arity - std::min(code.arity, arguments.size())};
    Value packed = shapes_.pack(rest, joined({function}, arguments), budget_);
    titles_.entitle_partial(packed, location);
    return packed;
  }

  /// The same where the application does work. If its code is at hand it is unfolded, so that the
  /// work becomes `let`s here and the function that it returns can still be an oracle.
  Value computed_once(const Value& function, const Values& given, Location location) {
    const auto [head, arguments] = unwound(function, given);
    const Code code = shapes_.code_of(head);
    const std::size_t count = parameter_count(code);
    const bool unfolds =
        code.kind == Kind::Function || (code.kind == Kind::Definition && count > 0 &&
                                        !groups_.around(DefinitionId{code.subject}).cyclic);
    if (!unfolds) return at_run_time(call(head, arguments));
    budget_.spend();
    const std::size_t outer = shadowed_.size();
    const Value result = value(open(head, arguments));
    for (; shadowed_.size() > outer; shadowed_.pop_back()) {
      values_[shadowed_.back().first] = std::move(shadowed_.back().second);
    }
    return partial(result,
                   {arguments.begin() + static_cast<std::ptrdiff_t>(count), arguments.end()},
                   location);
  }

  // Calls

  struct Unwound {
    Value head;
    Values arguments;
  };

  Unwound unwound(const Value& function, Arguments given) {
    Unwound result{function, {given.begin(), given.end()}};
    while (shapes_.code_of(result.head).kind == Kind::Partial) {
      const Values parts = shapes_.unpack(result.head);
      result.head = parts.front();
      result.arguments.insert(result.arguments.begin(), parts.begin() + 1, parts.end());
    }
    return result;
  }

  /// How many arguments the code of an oracle names.
  std::size_t parameter_count(const Code& code) {
    if (code.kind == Kind::Definition) {
      return source_.definitions[DefinitionId{code.subject}].parameters.size();
    }
    if (code.kind == Kind::Function) {
      return abstraction_of(source_, TermId{code.subject}).parameters.size();
    }
    return code.kind == Kind::Choice ? 0 : 1;
  }

  [[nodiscard]] bool holds_function(const Value& value) const {
    return std::ranges::any_of(
        value.captures, [&](VariableId variable) { return out_.type_of(variable).level() > 0; });
  }

  /// How many arguments the specialised definition takes.
  std::size_t arguments_taken(const Value& function, const Values& given) {
    const Code code = shapes_.code_of(function);
    std::size_t taken = parameter_count(code);
    const bool is_constant = code.kind == Kind::Definition && code.arity == 0;
    if (code.kind == Kind::ValueLoop || (is_constant && options_.keep_sharing)) return taken;
    if (is_constant && is_high(code.type)) {
      repeated_.insert(source_.definitions[DefinitionId{code.subject}].location);
    }
    // Code that may hand back a function that it holds must not wrap it instead, or a loop would
    // make a chain of wrappers.
    const bool may_wrap =
        !options_.keep_sharing ||
        !(holds_function(function) ||
          std::ranges::any_of(given, [&](const Value& value) { return holds_function(value); }));
    while (taken < std::max(given.size(), may_wrap ? code.arity : 0) &&
           is_high(code.type.after(taken)))
      ++taken;
    return taken;
  }

  bool accepts_oracle(const Code& code, std::size_t position) {
    if (code.kind != Kind::Definition)
      return code.kind == Kind::Function || code.kind == Kind::Choice;
    const DefinitionId id{code.subject};
    if (!groups_.around(id).cyclic) return true;
    auto [known, is_new] = fixed_.try_emplace(id);
    if (is_new) known->second = fixed_parameters(source_, id, groups_.around(id));
    return position < known->second.size() && known->second[position];
  }

  TermId call(const Value& callee, Arguments given) {
    if (callee.is_dynamic()) return apply_at_run_time(out_.local(callee.captures.front()), given);
    const auto [function, arguments] = unwound(callee, given);
    const Code code = shapes_.code_of(function);
    const std::size_t taken = arguments_taken(function, arguments);
    const std::size_t present = std::min(taken, arguments.size());
    Values parts{function};
    for (std::size_t position = 0; position < taken; ++position) {
      if (position >= present) {
        parts.push_back(held_in(out_.fresh(code.type.after(position).domain())));
      } else if (accepts_oracle(code, position)) {
        parts.push_back(arguments[position]);
      } else {
        parts.push_back(at_run_time(call(arguments[position], {})));
      }
    }
    const Value application =
        shapes_.pack({Kind::Application, 0, code.type.after(taken), 0}, parts, budget_);
    titles_.entitle_application(application, callee);
    const auto passed =
        std::span(application.captures).first(application.captures.size() - (taken - present));
    return apply_at_run_time(out_.call(request(application), out_.locals(passed)),
                             std::span(arguments).subspan(present));
  }

  DefinitionId request(const Value& application) {
    const auto [known, is_new] = definitions_.try_emplace(application.shape);
    if (!is_new) return known->second;
    Value formal{application.shape, {}};
    std::vector<Type> types;
    for (const VariableId variable : application.captures) {
      formal.captures.push_back(out_.fresh(out_.type_of(variable)));
      types.push_back(out_.type_of(variable));
    }
    known->second =
        out_.definitions.add({.type = Type::function(types, shapes_.code_of(application).type),
                              .parameters = formal.captures});
    titles_.name_definition(known->second, application);
    pending_.push_back({known->second, std::move(formal)});
    return known->second;
  }

  // Specialised definitions

  void define(const Pending& pending) {
    titles_.start(pending.definition);
    shadowed_.clear();
    const Values parts = shapes_.unpack(pending.application);
    out_.definitions[pending.definition].body =
        scoped([&] { return enter(parts.front(), std::span(parts).subspan(1)); });
  }

  /// Binds an oracle's captures and the parameters that it names, and returns the term under them.
  TermId open(const Value& function, Arguments arguments) {
    const Code code = shapes_.code_of(function);
    if (code.kind == Kind::Definition) {
      const Definition& definition = source_.definitions[DefinitionId{code.subject}];
      bind_parameters(definition.parameters, arguments);
      return definition.body;
    }
    const TermId term{code.subject};
    const Values parts = shapes_.unpack(function);
    const VariableSet captured = captured_by(source_, term, free_);
    bind_parameters(captured, std::span(parts).last(captured.size()));
    const Abstraction lambda = abstraction_of(source_, term);
    bind_parameters(lambda.parameters, arguments);
    return lambda.body;
  }

  TermId enter(const Value& function, Arguments arguments) {
    const Code code = shapes_.code_of(function);
    const TermId term = open(function, arguments);
    const Arguments rest = arguments.subspan(parameter_count(code));
    if (code.kind == Kind::Definition || code.kind == Kind::Function) return applied(term, rest);
    if (code.kind == Kind::Choice) {
      const TermId subject = call(shapes_.unpack(function).front(), {});
      if (const auto* match = source_.as<Match>(term)) return branches(*match, subject, rest);
      return out_.add(Case{subject, residual(source_.as<Case>(term)->arms, rest)});
    }
    const VariableId subject = arguments.front().captures.front();
    return source_.as<Rec>(term) != nullptr ? enter_loop(function, term, subject, rest)
                                            : enter_fold(function, term, subject, rest);
  }

  void bind_parameters(const std::vector<VariableId>& parameters, Arguments values) {
    for (std::size_t index = 0; index < parameters.size(); ++index) {
      titles_.name_parameter(parameters[index], values[index]);
      bind(parameters[index], values[index]);
    }
  }

  TermId enter_loop(const Value& loop, TermId term, VariableId counter, Arguments arguments) {
    const Rec& rec = *source_.as<Rec>(term);
    const TermId base = residual(rec.base, arguments);
    const VariableId predecessor = copy_of(rec.predecessor);
    titles_.name_predecessor(predecessor, counter);
    const TermId step = scoped([&] {
      bind(rec.previous, previous_value(loop, predecessor));
      return applied(rec.step, arguments);
    });
    return out_.add(Match{out_.local(counter), base, predecessor, step});
  }

  TermId enter_fold(const Value& loop, TermId term, VariableId subject, Arguments arguments) {
    Case form{out_.local(subject), {}};
    for (const Arm& arm : source_.as<Fold>(term)->arms) {
      const std::vector<VariableId> fields = copies_of(arm.fields);
      const auto positions = recursive_fields(out_.type_of(subject), form.arms.size());
      const TermId body = scoped([&] {
        for (std::size_t index = 0; index < positions.size(); ++index) {
          titles_.name_predecessor(fields[positions[index]], subject);
          bind(arm.previous[index], previous_value(loop, fields[positions[index]]));
        }
        return applied(arm.body, arguments);
      });
      form.arms.push_back({fields, {}, body});
    }
    return out_.add(std::move(form));
  }

  /// `loop` at `part`, which is a predecessor or a field of what it was entered with.
  Value previous_value(const Value& loop, VariableId part) {
    const Code code = shapes_.code_of(loop);
    const Values below{held_in(part)};
    return code.kind == Kind::OracleLoop
               ? partial(loop, below, source_.terms[TermId{code.subject}].location)
               : at_run_time(call(loop, below));
  }

  const Program& source_;
  Specialisation options_;
  Budget& budget_;
  Components groups_;
  Arities arities_;
  FreeVariables free_;
  Shapes shapes_;
  std::unordered_map<DefinitionId, std::vector<bool>> fixed_;

  Program out_;
  Titles titles_{source_, out_, shapes_};
  std::unordered_map<ShapeId, DefinitionId> definitions_;
  std::deque<Pending> pending_;
  std::set<Location> repeated_;

  // Definitions are made one at a time, so one table is enough; unfolding puts back what it
  // shadows.
  Store<VariableId, Value> values_;
  std::vector<std::pair<VariableId, Value>> shadowed_;
  std::vector<Binding> floated_;
};

}  // namespace

Specialised specialise(const Program& program, const Specialisation& options, Budget& budget) {
  return Specialiser(program, options, budget).run();
}

}  // namespace ctc::translate
