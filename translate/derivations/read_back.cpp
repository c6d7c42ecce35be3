#include "translate/derivations/read_back.hpp"

#include <optional>
#include <utility>

#include "kernel/rules.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Context = std::vector<VariableId>;

class Reader {
 public:
  Reader(Program& program, const Derivation& derivation)
      : program_(program), derivation_(derivation), shared_(derivation.size()) {}

  void define(DefinitionId root) {
    const std::vector<StepId> steps = steps_from(derivation_, StepId{});
    shared_[StepId{}] = root;
    Store<StepId, bool> is_premiss(derivation_.size());
    for (const StepId id : steps) {
      for (const StepId premiss : derivation_[id].premisses) {
        if (std::exchange(is_premiss[premiss], true)) share(premiss);
      }
    }
    for (const StepId id : steps) {
      const auto& shared = shared_[id];
      if (!shared) continue;
      Definition& definition = program_.definitions[*shared];
      definition.parameters = program_.fresh(derivation_[id].conclusion.context);
      definition.body = term(derivation_[id], definition.parameters);
    }
  }

 private:
  void share(StepId id) {
    const Step& step = derivation_[id];
    if (shared_[id] || step.premisses.empty()) return;
    shared_[id] = program_.definitions.add({.name = step.label,
                                            .type = step.conclusion.type(),
                                            .location = step.location,
                                            .origin = Origin::Anonymous});
  }

  /// `introduced` stands for the position of the premiss that starts a new thread, if any does.
  TermId premiss(const Step& step, std::size_t side, const Context& context,
                 VariableId introduced = {}) {
    Context inherited;
    for (const Arc arc : ancestry(step, side)) {
      inherited.push_back(arc.is_new() ? introduced : context[arc.source]);
    }
    return premiss_in(step, side, inherited);
  }

  TermId premiss_in(const Step& step, std::size_t side, const Context& inherited) {
    const StepId id = step.premisses[side];
    const auto& shared = shared_[id];
    return shared ? program_.call(*shared, program_.locals(inherited), step.location)
                  : term(derivation_[id], inherited);
  }

  TermId term(const Step& step, const Context& context) {
    switch (step.rule) {
      case Rule::Identity:
        return program_.local(context.front());
      case Rule::Zero:
      case Rule::Numeral:
        return program_.numeral(step.numeral);
      case Rule::Successor:
        return program_.operation(Primitive::Successor, program_.locals(context));
      case Rule::Oracle:
        return program_.operation(step.oracle, program_.locals(context));
      case Rule::Use:
        return program_.call(step.used, program_.locals(context), step.location);
      case Rule::Exchange:
      case Rule::Weakening:
      case Rule::Contraction:
      case Rule::Structural:
        return premiss(step, 0, context);
      case Rule::Cut:
        return then_right_premiss(step, context, premiss(step, 0, context));
      case Rule::Left:
        return then_right_premiss(
            step, context,
            program_.apply(program_.local(context[step.principal]), {premiss(step, 0, context)}));
      case Rule::Right: {
        const VariableId parameter = program_.fresh(step.conclusion.result.domain());
        return program_.add(Lambda{parameter, premiss(step, 0, context, parameter)}, step.location);
      }
      case Rule::Construct:
        return program_.construct(step.conclusion.result, step.constructor,
                                  program_.locals(context));
      case Rule::Size:
        return program_.size_of(program_.local(context.front()));
      case Rule::Cond:
      case Rule::Case:
      case Rule::Rec:
        break;
    }
    return case_analysis(step, context);
  }

  TermId then_right_premiss(const Step& step, const Context& context, TermId value) {
    const VariableId variable = program_.fresh(program_.type_of(value));
    return program_.add(Let{variable, value, premiss(step, 1, context, variable)}, step.location);
  }

  TermId case_analysis(const Step& step, const Context& context) {
    const TermId subject = program_.local(context[step.principal]);
    const Type type = program_.type_of(subject);
    const bool recurses = step.rule == Rule::Rec;
    std::vector<Arm> arms;
    for (const Constructor& constructor : type.constructors()) {
      const std::size_t side = arms.size();
      Arm arm{program_.fresh(constructor.fields), {}, {}};
      if (recurses)
        arm.previous = program_.fresh(
            std::vector(recursive_fields(type, side).size(), step.conclusion.result));
      Context above = context;
      above.insert(above.erase(above.begin() + step.principal), arm.fields.begin(),
                   arm.fields.end());
      above.insert(above.end(), arm.previous.begin(), arm.previous.end());
      arm.body = premiss_in(step, side, above);
      arms.push_back(std::move(arm));
    }
    return program_.add(by_constructors(program_, subject, std::move(arms), recurses),
                        step.location);
  }

  Program& program_;
  const Derivation& derivation_;
  Store<StepId, std::optional<DefinitionId>> shared_;
};

}  // namespace

Program read_back(Program program) {
  for (const DefinitionId id : program.definitions.ids()) {
    if (const auto derivation = std::move(program.definitions[id].derivation)) {
      Reader(program, *derivation).define(id);
    }
  }
  return program;
}

}  // namespace ctc::translate
