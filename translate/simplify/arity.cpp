#include "translate/simplify/arity.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/visit.hpp"
#include "core/traversal.hpp"
#include "translate/simplify/occurrences.hpp"

namespace ctc::translate {

using namespace core;

Arities::Arities(const Program& program, const Components& groups, Numbers numbers)
    : program_(program),
      groups_(groups),
      numbers_(numbers),
      of_variables_(program.variables.size()),
      is_short_(program.variables.size(), numbers == Numbers::Short) {
  for (const Term& term : program.terms) {
    if (const auto* match = std::get_if<Match>(&term.form)) is_short_[match->predecessor] = true;
    if (const auto* rec = std::get_if<Rec>(&term.form)) is_short_[rec->predecessor] = true;
  }
  for (const Definition& definition : program.definitions) {
    of_definitions_.add(definition.type.arity());
  }
  for (const Component& group : groups.in_order) settle(group);
  looping_ = nullptr;
}

void Arities::settle(const Component& group) {
  looping_ = &group;
  for (bool changed = true; changed;) {
    changed = false;
    for (const std::uint32_t node : group.nodes) {
      const Definition& definition = program_.definitions[DefinitionId{node}];
      const std::size_t arity = definition.parameters.size() + of(definition.body);
      changed = std::exchange(of_definitions_[DefinitionId{node}], arity) != arity || changed;
    }
  }
}

std::size_t Arities::of(TermId term) {
  if (!program_.type_of(term).is_function()) return 0;
  return by_cases(
      program_.terms[term].form, [&](const Local& local) { return of_variables_[local.variable]; },
      [&](const Global& global) {
        const DefinitionId id = global.definition;
        return &groups_.around(id) == looping_ ? program_.definitions[id].parameters.size()
                                               : of(id);
      },
      [&](const Apply& apply) -> std::size_t {
        const std::size_t arity = of(apply.function);
        const bool waits = arity > apply.arguments.size() &&
                           std::ranges::all_of(apply.arguments,
                                               [&](TermId argument) { return is_cheap(argument); });
        return waits ? arity - apply.arguments.size() : 0;
      },
      [&](const Lambda& lambda) {
        // Handing back an argument may be one link of a chain as long as a loop, so that is work.
        assume(lambda.parameter, 0);
        return 1 + of(lambda.body);
      },
      [&](const Let& let) -> std::size_t {
        const std::size_t arity = of(let.value);
        assume(let.variable, arity);
        return arity > 0 || is_cheap(let.value) ? of(let.body) : 0;
      },
      [&](const Match& match) { return is_cheap(match.scrutinee) ? of_branches(match) : 0; },
      [&](const Rec& rec) { return is_cheap(rec.counter) ? of_branches(rec) : 0; },
      [&](const Case& form) { return is_cheap(form.scrutinee) ? of_branches(form.arms) : 0; },
      [&](const Fold& fold) { return is_cheap(fold.scrutinee) ? of_branches(fold.arms) : 0; },
      [](const auto&) { return std::size_t{0}; });
}

std::size_t Arities::of_branches(const Match& match) {
  return std::min(of(match.if_zero), of(match.if_successor));
}

std::size_t Arities::of_branches(const Rec& rec) {
  assume(rec.previous, 0);
  return std::min(of(rec.base), of(rec.step));
}

std::size_t Arities::of_branches(std::span<const Arm> arms) {
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (const Arm& arm : arms) {
    for (const VariableId field : arm.fields) assume(field, 0);
    for (const VariableId previous : arm.previous) assume(previous, 0);
    least = std::min(least, of(arm.body));
  }
  return least;
}

bool Arities::is_short(TermId operand) const {
  const auto* local = program_.as<Local>(operand);
  if (local != nullptr) return is_short_[local->variable];
  return program_.as<Global>(operand) == nullptr || numbers_ == Numbers::Short;
}

bool Arities::is_cheap(TermId term) {
  if (program_.is_atom(term) || program_.as<Global>(term) != nullptr) return true;
  if (const auto* operation = program_.as<Operation>(term)) {
    // These take time linear in the digits at worst, as does a match.
    const auto& operands = operation->operands;
    const bool by_numeral = program_.as<Numeral>(operands.back()) != nullptr;
    const Primitive primitive = operation->primitive;
    const bool multiplies = primitive == Primitive::Multiply || primitive == Primitive::Divide ||
                            primitive == Primitive::Remainder;
    const bool only_looks =
        is_comparison(primitive) || is_connective(primitive) || primitive == Primitive::Not;
    return primitive != Primitive::Power && (by_numeral || !multiplies) &&
           std::ranges::all_of(operands, [&](TermId operand) {
             return is_cheap(operand) && (only_looks || is_short(operand));
           });
  }
  if (const auto* construct = program_.as<Construct>(term))
    return std::ranges::all_of(construct->fields, [&](TermId field) { return is_cheap(field); });
  if (program_.as<Lambda>(term) != nullptr) return true;
  // An argument is not evaluated by the call that passes it, so a recursive name in it is no loop.
  const Component* const group = std::exchange(looping_, nullptr);
  const bool is_function = of(term) > 0;
  looping_ = group;
  return is_function;
}

namespace {

class UseCounter {
 public:
  UseCounter(const Program& program, VariableId function, std::size_t least_arguments)
      : program_(program), function_(function), least_arguments_(least_arguments) {}

  static constexpr std::size_t many = 2;

  /// The most calls that one evaluation of `term`, applied to `arguments` arguments, can make.
  std::size_t calls(TermId term, std::size_t arguments) {
    return std::min(
        many,
        by_cases(
            program_.terms[term].form,
            [&](const Local& local) -> std::size_t {
              if (local.variable != function_) return 0;
              return arguments >= least_arguments_ ? 1 : many;
            },
            [&](const Apply& apply) {
              return calls(apply.function, arguments + apply.arguments.size()) +
                     in_all(apply.arguments);
            },
            [&](const Operation& operation) { return in_all(operation.operands); },
            [&](const Lambda& lambda) {
              return arguments > 0 ? calls(lambda.body, arguments - 1) : repeated(lambda.body);
            },
            [&](const Let& let) { return calls(let.value, 0) + calls(let.body, arguments); },
            [&](const Match& match) {
              return calls(match.scrutinee, 0) + std::max(calls(match.if_zero, arguments),
                                                          calls(match.if_successor, arguments));
            },
            [&](const Rec& rec) {
              const bool base_once = !program_.type_of(term).is_function();
              return calls(rec.counter, 0) + repeated(rec.step) +
                     (base_once ? calls(rec.base, 0) : repeated(rec.base));
            },
            [&](const Construct& construct) { return in_all(construct.fields); },
            [&](const Case& form) { return in_case(form, arguments); },
            [&](const Fold& fold) { return in_fold(fold); },
            [&](const Size& size) { return calls(size.operand, 0); },
            [](const auto&) { return std::size_t{0}; }));
  }

 private:
  std::size_t repeated(TermId body) { return calls(body, 0) > 0 ? many : 0; }

  std::size_t in_case(const Case& form, std::size_t arguments) {
    std::size_t most = 0;
    for (const Arm& arm : form.arms) most = std::max(most, calls(arm.body, arguments));
    return calls(form.scrutinee, 0) + most;
  }

  std::size_t in_fold(const Fold& fold) {
    std::size_t count = calls(fold.scrutinee, 0);
    for (const Arm& arm : fold.arms) {
      const bool once = runs_once(fold, arm) && !program_.type_of(arm.body).is_function();
      count += once ? calls(arm.body, 0) : repeated(arm.body);
    }
    return count;
  }

  std::size_t in_all(const std::vector<TermId>& terms) {
    std::size_t count = 0;
    for (const TermId term : terms) count += calls(term, 0);
    return count;
  }

  const Program& program_;
  VariableId function_;
  std::size_t least_arguments_;
};

}  // namespace

bool uses_previous_once(const Program& program, const Rec& rec, std::size_t arguments) {
  return arguments > 0 &&
         UseCounter(program, rec.previous, arguments).calls(rec.step, arguments) <= 1;
}

bool uses_previous_once(const Program& program, const Fold& fold, std::size_t arguments) {
  return arguments > 0 && std::ranges::all_of(fold.arms, [&](const Arm& arm) {
           return std::ranges::all_of(arm.previous, [&](VariableId previous) {
             return UseCounter(program, previous, arguments).calls(arm.body, arguments) <= 1;
           });
         });
}

}  // namespace ctc::translate
