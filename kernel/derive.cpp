#include "kernel/derive.hpp"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>
#include <utility>

#include "base/visit.hpp"
#include "core/traversal.hpp"
#include "kernel/threads.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

using Context = std::vector<VariableId>;
using Terms = std::vector<TermId>;

/// A step whose sequent is known and whose rule is not yet, with a variable for each position.
struct Goal {
  StepId step;
  Context context;
};

Context with(Context context, VariableId variable) {
  context.push_back(variable);
  return context;
}

class Deriver {
 public:
  Deriver(Program program, System system, std::uint64_t budget)
      : program_(std::move(program)),
        system_(system),
        groups_(components_of(program_)),
        budget_("writing sequents, with so many variables in use at once,", budget),
        free_(program_, &budget_) {}

  Evidence run() && {
    std::vector<Goal> goals;
    for (const Definition& definition : program_.definitions) {
      goals.push_back(definition.derivation
                          ? Goal{append(evidence_.derivation, *definition.derivation), {}}
                          : open_root(definition));
      evidence_.roots.add(goals.back().step);
    }
    for (const DefinitionId id : program_.definitions.ids()) {
      current_ = id;
      const Definition& definition = program_.definitions[id];
      if (definition.derivation) {
        link_uses(goals[index_of(id)].step, definition.derivation->size());
      } else {
        derive_body(definition, goals[index_of(id)]);
      }
    }
    evidence_.program = std::move(program_);
    return std::move(evidence_);
  }

 private:
  Step& step(const Goal& goal) { return evidence_.derivation[goal.step]; }
  Type result_of(const Goal& goal) { return step(goal).conclusion.result; }

  Goal open(Context context, Type result) {
    budget_.spend(context.size() / FreeVariables::variables_per_step,
                  program_.definitions[current_].location);
    Sequent sequent{{}, result};
    for (const VariableId variable : context) sequent.context.push_back(program_.type_of(variable));
    return {evidence_.derivation.add({.conclusion = std::move(sequent)}), std::move(context)};
  }

  /// Opens the next premiss of `goal`, which is by `rule`.
  Goal premiss(const Goal& goal, Rule rule, Context context, Type result) {
    Goal above = open(std::move(context), result);
    step(goal).rule = rule;
    step(goal).premisses.push_back(above.step);
    return above;
  }

  // Definitions

  Goal open_root(const Definition& definition) {
    Context context = definition.parameters;
    Type result = definition.type.after(context.size());
    for (; system_ == System::CT && result.is_function(); result = result.codomain()) {
      context.push_back(program_.fresh(result.domain()));
    }
    Goal root = open(std::move(context), result);
    step(root).label = definition.name;
    return root;
  }

  void derive_body(const Definition& definition, const Goal& root) {
    const Terms unwritten =
        program_.locals(std::span(root.context).subspan(definition.parameters.size()));
    unwritten_.insert(unwritten.begin(), unwritten.end());
    derive(root, definition.body, unwritten);
  }

  void link_uses(StepId first, std::size_t count) {
    for (std::uint32_t offset = 0; offset < count; ++offset) {
      const StepId id{index_of(first) + offset};
      const Step& use = evidence_.derivation[id];
      if (use.rule != Rule::Use) continue;
      const Context context = program_.fresh(use.conclusion.context);
      derive({id, context}, program_.call(use.used, program_.locals(context), use.location), {});
    }
  }

  // Contexts

  VariableId representative(VariableId variable) {
    return aliases_.extended_to(variable).value_or(variable);
  }

  std::optional<VariableId> variable_of(TermId term) {
    const auto* local = program_.as<Local>(term);
    return local != nullptr ? std::optional(representative(local->variable)) : std::nullopt;
  }

  /// The variables of the goal's context that are free in `terms`.
  Context needed(const Goal& goal, const Terms& terms) {
    ++stamp_;
    for (const TermId term : terms) {
      for (const VariableId free : free_.of(term))
        marks_.extended_to(representative(free)) = stamp_;
    }
    Context context;
    for (const VariableId variable : goal.context) {
      if (std::exchange(marks_.extended_to(variable), 0) == stamp_) context.push_back(variable);
    }
    return context;
  }

  void by_structure(const Goal& goal, const Context& wanted, StepId above) {
    for (std::uint32_t position = 0; position < goal.context.size(); ++position) {
      positions_.extended_to(goal.context[position]) = position;
    }
    Step& structural = step(goal);
    structural.rule = Rule::Structural;
    structural.premisses = {above};
    for (const VariableId variable : wanted) {
      const std::uint32_t position = positions_.extended_to(variable);
      if (position >= goal.context.size() || goal.context[position] != variable) {
        throw std::logic_error("a variable is used outside its scope");
      }
      structural.selection.push_back(position);
    }
  }

  Goal select(const Goal& goal, const Context& wanted) {
    if (wanted == goal.context) return goal;
    Goal above = open(wanted, result_of(goal));
    by_structure(goal, wanted, above.step);
    return above;
  }

  /// Makes `variable` the principal of the goal returned, on a copy if `later` needs it again.
  Goal focus(const Goal& goal, VariableId variable, const Terms& later) {
    Context context = needed(goal, later);
    const bool in_place =
        std::ranges::count(context, variable) == 0 && context.size() + 1 == goal.context.size();
    Goal focused = in_place ? goal : select(goal, with(std::move(context), variable));
    const auto last = std::find(focused.context.rbegin(), focused.context.rend(), variable);
    step(focused).principal = static_cast<std::uint32_t>(focused.context.rend() - last - 1);
    return focused;
  }

  Context without_principal(const Goal& goal) {
    Context context = goal.context;
    context.erase(context.begin() + step(goal).principal);
    return context;
  }

  Context replacing_principal(const Goal& goal, VariableId variable) {
    Context context = goal.context;
    context[step(goal).principal] = variable;
    return context;
  }

  /// Cuts `value` in as `variable`, and moves `goal` to the right premiss.
  void cut(Goal& goal, VariableId variable, TermId value) {
    derive(premiss(goal, Rule::Cut, goal.context, program_.type_of(value)), value, {});
    goal = premiss(goal, Rule::Cut, with(goal.context, variable), result_of(goal));
  }

  void bind(Goal& goal, VariableId variable, TermId value) {
    const auto alias = variable_of(value);
    aliases_.extended_to(variable) = alias;
    if (!alias) cut(goal, variable, value);
  }

  /// A variable for `term`. It starts a new thread unless `term` is a variable that may be reused.
  VariableId name(Goal& goal, TermId term, bool may_reuse = true) {
    if (const auto variable = variable_of(term); variable && may_reuse) return *variable;
    const VariableId variable = program_.fresh(program_.type_of(term));
    cut(goal, variable, term);
    return variable;
  }

  /// Moves `goal` past an `R`, and returns its new variable.
  VariableId abstract(Goal& goal, std::optional<VariableId> given = std::nullopt) {
    const Type type = result_of(goal);
    const VariableId variable = given ? *given : program_.fresh(type.domain());
    goal = premiss(goal, Rule::Right, with(goal.context, variable), type.codomain());
    return variable;
  }

  // Terms

  static Terms joined(Terms first, const Terms& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }

  /// Derives `term` applied to `arguments`.
  void derive(const Goal& wide, TermId term, const Terms& arguments) {
    Goal goal = select(wide, needed(wide, joined({term}, arguments)));
    step(goal).location = program_.terms[term].location;
    by_cases(
        program_.terms[term].form,
        [&](const Local& local) { apply(goal, representative(local.variable), arguments); },
        [&](const Global&) { call(goal, term, arguments); },
        [&](const Numeral& numeral) {
          step(goal).rule = numeral.value == 0 ? Rule::Zero : Rule::Numeral;
          step(goal).numeral = numeral.value;
        },
        [&](const Operation& form) {
          const bool is_successor = form.primitive == Primitive::Successor;
          leaf(goal, is_successor ? Rule::Successor : Rule::Oracle, form.operands).oracle =
              form.primitive;
        },
        [&](const Apply& form) {
          const Terms all = joined(form.arguments, arguments);
          if (program_.as<Global>(form.function) != nullptr) return call(goal, term, all);
          derive(goal, form.function, all);
        },
        [&](const Lambda& lambda) {
          if (arguments.empty()) {
            abstract(goal, lambda.parameter);
            return derive(goal, lambda.body, {});
          }
          bind(goal, lambda.parameter, arguments.front());
          derive(goal, lambda.body, {arguments.begin() + 1, arguments.end()});
        },
        [&](const Let& let) {
          bind(goal, let.variable, let.value);
          derive(goal, let.body, arguments);
        },
        [&](const Match& form) { match(goal, form, arguments); },
        [&](const Rec& rec) {
          arguments.empty() ? recurse(goal, rec) : name_and_apply(goal, term, arguments);
        },
        [&](const Construct& form) {
          leaf(goal, Rule::Construct, form.fields).constructor = form.constructor;
        },
        [&](const Case& form) {
          split(goal, Rule::Case, form.scrutinee, form.arms, shared(goal, arguments));
        },
        [&](const Fold& form) {
          arguments.empty() ? split(goal, Rule::Rec, form.scrutinee, form.arms, {})
                            : name_and_apply(goal, term, arguments);
        },
        [&](const Size& size) { leaf(goal, Rule::Size, {size.operand}); });
  }

  void name_and_apply(Goal& goal, TermId function, const Terms& arguments) {
    const VariableId named = name(goal, function);
    derive(goal, program_.local(named), arguments);
  }

  void apply(const Goal& goal, VariableId function, const Terms& arguments) {
    if (arguments.empty()) {
      step(select(goal, {function})).rule = Rule::Identity;
      return;
    }
    const Type type = program_.type_of(function);
    const Goal left = focus(goal, function, arguments);
    const VariableId value = program_.fresh(type.codomain());
    derive(premiss(left, Rule::Left, without_principal(left), type.domain()), arguments.front(),
           {});
    derive(premiss(left, Rule::Left, replacing_principal(left, value), result_of(left)),
           program_.local(value), {arguments.begin() + 1, arguments.end()});
  }

  void call(Goal& goal, TermId written, const Terms& arguments) {
    const TermId head = spine_of(program_, written).head;
    const DefinitionId callee = program_.as<Global>(head)->definition;
    const Location location = step(goal).location = program_.terms[head].location;
    const StepId root = evidence_.roots[callee];
    const std::size_t wanted = evidence_.derivation[root].conclusion.context.size();
    if (arguments.size() > wanted) {
      const auto rest = arguments.begin() + static_cast<std::ptrdiff_t>(wanted);
      return name_and_apply(goal, program_.call(callee, {arguments.begin(), rest}, location),
                            {rest, arguments.end()});
    }
    // The arguments that a recursive call leaves out start new threads.
    const bool recursive = groups_.together(current_, callee);
    Context passed;
    for (const TermId argument : arguments) {
      passed.push_back(name(goal, argument, !recursive || !unwritten_.contains(argument)));
    }
    while (passed.size() < wanted) passed.push_back(abstract(goal));
    by_structure(goal, passed, root);
    step(goal).location = location;
    evidence_.links[goal.step] = {current_, callee, program_.call(callee, arguments), written};
  }

  /// An initial sequent, with `operands` cut in.
  Step& leaf(Goal& goal, Rule rule, const Terms& operands) {
    Context names;
    for (const TermId operand : operands) names.push_back(name(goal, operand));
    Step& initial = step(select(goal, names));
    initial.rule = rule;
    return initial;
  }

  /// `arguments` as atoms, so that every branch can have them.
  Terms shared(Goal& goal, Terms arguments) {
    for (TermId& argument : arguments) {
      if (!program_.is_atom(argument)) argument = program_.local(name(goal, argument));
    }
    return arguments;
  }

  /// A step by `cond`, `case` or `rec`, with a premiss for each arm.
  void split(Goal& goal, Rule rule, TermId scrutinee, const std::vector<Arm>& arms,
             const Terms& arguments) {
    const VariableId principal = name(goal, scrutinee);
    Terms later = arguments;
    for (const Arm& arm : arms) later.push_back(arm.body);
    const Goal focused = focus(goal, principal, later);
    for (const Arm& arm : arms) {
      Context context = without_principal(focused);
      context.insert(context.begin() + step(focused).principal, arm.fields.begin(),
                     arm.fields.end());
      context.insert(context.end(), arm.previous.begin(), arm.previous.end());
      derive(premiss(focused, rule, std::move(context), result_of(focused)), arm.body, arguments);
    }
  }

  void match(Goal& goal, const Match& form, const Terms& arguments) {
    const Type result = result_of(goal);
    const Rule rule = rule_of_match(system_, result);
    if (rule == Rule::Rec && result.is_function()) return derive(goal, at_type_n(form), arguments);
    Arm if_successor{{form.predecessor}, {}, form.if_successor};
    if (rule == Rule::Rec) if_successor.previous.push_back(program_.fresh(result));
    split(goal, rule, form.scrutinee, {{{}, {}, form.if_zero}, if_successor},
          shared(goal, arguments));
  }

  /// The paper's T has only `rec` to match with, and a match must not raise the level. So it goes
  /// under the λs, while its parts stay outside to be computed once.
  TermId at_type_n(const Match& form) {
    std::vector<Binding> shared;
    const TermId number = program_.named(form.scrutinee, shared);
    const TermId if_zero = program_.named(form.if_zero, shared);
    const TermId predecessor = program_.operation(Primitive::Predecessor, {number});
    const TermId if_successor =
        program_.named(program_.add(Let{form.predecessor, predecessor, form.if_successor}), shared);
    const Context parameters = program_.fresh(program_.type_of(if_zero).parameters());
    const Terms arguments = program_.locals(parameters);
    const TermId body =
        program_.add(Match{number, program_.apply(if_zero, arguments), program_.fresh(Type()),
                           program_.apply(if_successor, arguments)});
    return program_.let(shared, program_.lambda(parameters, body));
  }

  void recurse(Goal& goal, const Rec& rec) {
    split(goal, Rule::Rec, rec.counter,
          {{{}, {}, rec.base}, {{rec.predecessor}, {rec.previous}, rec.step}}, {});
  }

  Program program_;
  System system_;
  Components groups_;
  Budget budget_;
  FreeVariables free_;
  Evidence evidence_;
  DefinitionId current_{};
  Store<VariableId, std::optional<VariableId>> aliases_;

  /// The arguments that a root sequent has beyond the parameters of its definition.
  std::unordered_set<TermId> unwritten_;

  // Scratch space, which keeps the work on a context linear in its length.
  Store<VariableId, std::uint32_t> positions_;
  Store<VariableId, std::uint64_t> marks_;
  std::uint64_t stamp_ = 0;
};

}  // namespace

Rule rule_of_match(System system, Type type) {
  if (system == System::CT) return Rule::Cond;
  return type.result().is_data() ? Rule::Case : Rule::Rec;
}

Evidence derive(Program program, System system, std::uint64_t budget) {
  return derive_as_written(resolve_threads(std::move(program)), system, budget);
}

Evidence derive_as_written(Program program, System system, std::uint64_t budget) {
  return Deriver(std::move(program), system, budget).run();
}

}  // namespace ctc::kernel
