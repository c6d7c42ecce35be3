#include "kernel/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "base/visit.hpp"
#include "kernel/rules.hpp"
#include "kernel/values.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

using Arguments = std::vector<ValueId>;

std::size_t width_of_root(const Evidence& evidence, DefinitionId id) {
  return evidence.derivation[evidence.roots[id]].conclusion.context.size();
}

class TermReading {
 public:
  TermReading(const Program& source, const Evidence& evidence, System system, Values& values)
      : source_(source),
        evidence_(evidence),
        system_(system),
        values_(values),
        variables_(source.variables.size()) {}

  ValueId of(const Definition& definition, const Arguments& arguments) {
    auto next = arguments.begin();
    for (const VariableId parameter : definition.parameters) variables_[parameter] = *next++;
    return of(definition.body, {next, arguments.end()});
  }

  ValueId call(DefinitionId callee, const Arguments& arguments) {
    const std::size_t width = std::max(width_of_root(evidence_, callee), arguments.size());
    return values_.lambdas(arguments, width - arguments.size(), [&](const Arguments& all) {
      return values_.apply(values_.global(callee), all);
    });
  }

 private:
  Arguments of_each(const std::vector<TermId>& terms) {
    Arguments list;
    for (const TermId term : terms) list.push_back(of(term));
    return list;
  }

  ValueId under(VariableId variable, ValueId value, TermId body, const Arguments& arguments = {}) {
    variables_[variable] = value;
    return of(body, arguments);
  }

  ValueId of(TermId term, const Arguments& arguments = {}) {
    return by_cases(
        source_.terms[term].form,
        [&](const Local& local) { return values_.apply(variables_[local.variable], arguments); },
        [&](const Global& global) { return call(global.definition, arguments); },
        [&](const Numeral& numeral) { return values_.numeral(numeral.value); },
        [&](const Operation& form) {
          return values_.operation(form.primitive, of_each(form.operands));
        },
        [&](const Apply& apply) {
          Arguments all = of_each(apply.arguments);
          all.insert(all.end(), arguments.begin(), arguments.end());
          return of(apply.function, all);
        },
        [&](const Lambda& lambda) {
          if (arguments.empty())
            return values_.lambda(
                [&](ValueId bound) { return under(lambda.parameter, bound, lambda.body); });
          return under(lambda.parameter, arguments.front(), lambda.body,
                       {arguments.begin() + 1, arguments.end()});
        },
        [&](const Let& let) { return under(let.variable, of(let.value), let.body, arguments); },
        [&](const Match& form) { return match(form, arguments); },
        [&](const Rec& rec) {
          const auto step = [&](ValueId predecessor, ValueId previous) {
            variables_[rec.predecessor] = predecessor;
            return under(rec.previous, previous, rec.step);
          };
          return values_.apply(values_.rec(of(rec.counter), of(rec.base), step), arguments);
        },
        [&](const Construct& form) {
          return values_.construct(form.type, form.constructor, of_each(form.fields));
        },
        [&](const Case& form) {
          return values_.cases(source_.type_of(form.scrutinee), of(form.scrutinee),
                               reading_of(form.arms, arguments));
        },
        [&](const Fold& form) {
          return values_.apply(values_.fold(source_.type_of(form.scrutinee), of(form.scrutinee),
                                            reading_of(form.arms, {})),
                               arguments);
        },
        [&](const Size& size) { return values_.size(of(size.operand)); });
  }

  Values::Arms reading_of(const std::vector<Arm>& arms, const Arguments& arguments) {
    return [this, &arms, arguments](std::size_t constructor, const Arguments& bound) {
      const Arm& arm = arms[constructor];
      auto next = bound.begin();
      for (const VariableId field : arm.fields) variables_[field] = *next++;
      for (const VariableId previous : arm.previous) variables_[previous] = *next++;
      return of(arm.body, arguments);
    };
  }

  ValueId match(const Match& form, const Arguments& arguments) {
    const ValueId number = of(form.scrutinee);
    const auto if_zero = [&] { return of(form.if_zero, arguments); };
    const auto if_successor = [&](ValueId predecessor) {
      return under(form.predecessor, predecessor, form.if_successor, arguments);
    };
    if (rule_of_match(system_, source_.type_of(form.if_zero)) != Rule::Rec)
      return values_.cond(number, if_zero, if_successor);

    // T matches with a `rec` at type N, so a function is given the rest of its arguments first.
    const std::size_t missing = source_.type_of(form.if_zero).arity() - arguments.size();
    if (missing == 0)
      return values_.rec(number, if_zero(),
                         [&](ValueId below, ValueId) { return if_successor(below); });
    const ValueId base = of(form.if_zero);
    const ValueId step =
        under(form.predecessor, values_.operation(Primitive::Predecessor, {&number, 1}),
              form.if_successor);
    return values_.lambdas(arguments, missing, [&](const Arguments& all) {
      return values_.rec(number, values_.apply(base, all),
                         [&](ValueId, ValueId) { return values_.apply(step, all); });
    });
  }

  const Program& source_;
  const Evidence& evidence_;
  System system_;
  Values& values_;
  Store<VariableId, ValueId> variables_;
};

/// Between roots, what was derived from a term is a tree.
class StepReading {
 public:
  StepReading(const Evidence& evidence, Values& values)
      : derivation_(evidence.derivation), values_(values), rooted_(derivation_.size()) {
    for (const DefinitionId id : evidence.roots.ids()) rooted_[evidence.roots[id]] = id;
  }

  ValueId of(const Step& step, Arguments context) {
    const auto above = [&](std::size_t side, ValueId introduced = {}) {
      Arguments inherited;
      for (const Arc arc : ancestry(step, side))
        inherited.push_back(arc.is_new() ? introduced : context[arc.source]);
      return premiss(step, side, std::move(inherited));
    };
    switch (step.rule) {
      case Rule::Identity:
        return context.front();
      case Rule::Zero:
        return values_.numeral(0);
      case Rule::Numeral:
        return values_.numeral(step.numeral);
      case Rule::Successor:
        return values_.operation(Primitive::Successor, context);
      case Rule::Oracle:
        return values_.operation(step.oracle, context);
      case Rule::Exchange:
      case Rule::Weakening:
      case Rule::Contraction:
      case Rule::Structural:
        return above(0);
      case Rule::Cut:
        return above(1, above(0));
      case Rule::Left:
        return above(1, values_.apply(context[step.principal], Arguments{above(0)}));
      case Rule::Right:
        return values_.lambda([&](ValueId bound) { return above(0, bound); });
      case Rule::Construct:
        return values_.construct(step.conclusion.result, step.constructor, context);
      case Rule::Size:
        return values_.size(context.front());
      case Rule::Cond:
      case Rule::Rec:
      case Rule::Case:
        return by_constructors(step, context);
      case Rule::Use:
        break;
    }
    throw std::logic_error("a `use` has no reading");
  }

 private:
  ValueId by_constructors(const Step& step, const Arguments& context) {
    const Type type = step.conclusion.context[step.principal];
    const auto arm = [&](std::size_t side, const Arguments& bound) {
      const auto previous = bound.begin() + std::ssize(type.constructors()[side].fields);
      Arguments above = context;
      above.insert(above.erase(above.begin() + step.principal), bound.begin(), previous);
      above.insert(above.end(), previous, bound.end());
      return premiss(step, side, std::move(above));
    };
    const ValueId principal = context[step.principal];
    if (type.is_data())
      return step.rule == Rule::Rec ? values_.fold(type, principal, arm)
                                    : values_.cases(type, principal, arm);
    if (step.rule == Rule::Rec) {
      return values_.rec(principal, arm(0, {}), [&](ValueId predecessor, ValueId previous) {
        return arm(1, {predecessor, previous});
      });
    }
    return values_.cond(
        principal, [&] { return arm(0, {}); },
        [&](ValueId predecessor) { return arm(1, {predecessor}); });
  }

  ValueId premiss(const Step& step, std::size_t side, Arguments inherited) {
    const StepId id = step.premisses[side];
    return rooted_[id] ? values_.apply(values_.global(*rooted_[id]), inherited)
                       : of(derivation_[id], std::move(inherited));
  }

  const Derivation& derivation_;
  Values& values_;
  Store<StepId, std::optional<DefinitionId>> rooted_;
};

/// Whether `copy` is the step as written, in a block that was moved up by `offset`.
bool is_copy(const Step& copy, Step written, std::uint32_t offset) {
  for (StepId& premiss : written.premisses) premiss = StepId{index_of(premiss) + offset};
  const auto content = [](const Step& step) {
    return std::tie(step.rule, step.premisses, step.principal, step.selection, step.numeral,
                    step.constructor);
  };
  return content(copy) == content(written);
}

}  // namespace

void check_reading(const Program& source, const Evidence& evidence, System system) {
  Values values;
  TermReading terms(source, evidence, system, values);
  StepReading steps(evidence, values);
  const auto reads_as = [&](const Step& step,
                            const std::function<ValueId(const Arguments&)>& term) {
    const std::size_t width = step.conclusion.context.size();
    return values.lambdas({}, width, term) ==
           values.lambdas({}, width, [&](const Arguments& all) { return steps.of(step, all); });
  };
  const auto is_faithful = [&](const Definition& definition, StepId root) {
    if (evidence.derivation[root].conclusion.type() != definition.type) return false;
    if (!definition.derivation) {
      return reads_as(evidence.derivation[root],
                      [&](const Arguments& all) { return terms.of(definition, all); });
    }
    return std::ranges::all_of(definition.derivation->ids(), [&](StepId id) {
      const Step& written = (*definition.derivation)[id];
      const Step& copy = evidence.derivation[StepId{index_of(root) + index_of(id)}];
      const auto call = [&](const Arguments& all) { return terms.call(written.used, all); };
      return copy.conclusion == written.conclusion &&
             (written.rule == Rule::Use ? reads_as(copy, call)
                                        : is_copy(copy, written, index_of(root)));
    });
  };
  for (const DefinitionId id : source.definitions.ids()) {
    const Definition& definition = source.definitions[id];
    if (is_faithful(definition, evidence.roots[id])) continue;
    throw std::logic_error(
        fmt::format("the derivation of `{}` does not read back as its source", definition.name));
  }
}

}  // namespace ctc::kernel
