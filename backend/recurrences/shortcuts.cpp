#include "backend/recurrences/shortcuts.hpp"

#include <algorithm>
#include <ranges>
#include <span>
#include <utility>

#include "backend/closed_forms/formula_terms.hpp"
#include "core/substitution.hpp"

namespace ctc::backend {

using namespace core;

std::vector<TermId> taken_apart(Program& program, TermId value, std::vector<Binding>& bindings) {
  const TermId name = program.named(value, bindings);
  const Type type = program.type_of(value);
  if (type.is_number()) return {name};
  std::vector<TermId> numbers;
  for (std::size_t index = 0; index < type.constructors().front().fields.size(); ++index) {
    const std::vector<TermId> more = taken_apart(program, program.component(name, index), bindings);
    numbers.insert(numbers.end(), more.begin(), more.end());
  }
  return numbers;
}

TermId put_together(Program& program, Type type, const std::function<TermId()>& next) {
  if (type.is_number()) return next();
  std::vector<TermId> fields;
  for (const Type field : type.constructors().front().fields)
    fields.push_back(put_together(program, field, next));
  return program.construct(type, 0, std::move(fields));
}

Shortcut::Shortcut(SummarisedProgram& program, Powering& routines, const KnownArguments& known,
                   const LoopInstance& instance)
    : source(program),
      powering(routines),
      loop(instance.id),
      parameters(copies_of(source.program, source.program.definitions[loop].parameters)),
      rounds_variable_(source.program.fresh(Type(), "rounds")) {
  rounds = source.algebra.variable(rounds_variable_);
  for (std::size_t position = 0; position < parameters.size(); ++position) {
    const TermId parameter = source.program.local(parameters[position]);
    const Type type = source.program.type_of(parameter);
    Polynomial value = source.algebra.variable(parameters[position]);
    if (const auto& selector = instance.selectors[position]) {
      value = mpq_class(*selector);
    } else if (is_flat(type)) {
      const std::vector<TermId> numbers = taken_apart(source.program, parameter, bindings);
      auto next = numbers.begin();
      value = flat_value(type, source.algebra, [&] { return variable_for(*next++); });
    }
    arguments.push_back(traced(value, source.algebra));
    if (known.is_at_hand(source.program.definitions[loop].parameters[position]) ||
        source.demand.of(loop)[position])
      at_hand_.merge(source.algebra.leaves_of(value));
  }
  affordable_ = at_hand_;
}

FarPath Shortcut::first_path() {
  FarPath path{Conditions(source.algebra)};
  follow(source, loop, arguments, path);
  return path;
}

void Shortcut::require(const Guard& guard) {
  for (Guard& earlier : guards_) {
    if (const auto gap = (earlier.margin - guard.margin).as_integer()) {
      if (*gap > 0) earlier.margin = guard.margin;
      return;
    }
  }
  guards_.push_back(guard);
}

void Shortcut::count_rounds(const std::set<AtomId>& tests_need) {
  Program& program = source.program;
  afford(tests_need);
  std::optional<TermId> count;
  for (const auto& [margin, fall] : guards_) {
    if (fall <= 0) continue;
    TermId own = term_for(fall == 1 ? margin : margin - 1, at_hand_);
    if (fall > 1) {
      own = program.operation(Primitive::Successor,
                              {program.operation(Primitive::Divide, {own, program.numeral(fall)})});
    }
    count = count ? program.operation(Primitive::Minimum, {*count, own}) : own;
  }
  if (!count) throw TooComplex();
  bindings.push_back({rounds_variable_, *count});
  bindings_for_test_ = bindings.size();
  affordable_.insert(rounds);
}

void Shortcut::require_positive(const Polynomial& formula) {
  if (!can_afford(formula)) throw TooComplex();
  if (std::ranges::count(positive_, formula) == 0) positive_.push_back(formula);
}

bool Shortcut::can_afford(const Polynomial& formula, const std::set<AtomId>& needs) const {
  return std::ranges::all_of(formula.atoms(), [&](AtomId id) {
    if (affordable_.contains(id) || needs.contains(id)) return true;
    const Atom& atom = source.algebra[id];
    return atom.kind != Atom::Kind::Variable && atom.kind != Atom::Kind::Call &&
           atom.kind != Atom::Kind::Power &&
           std::ranges::all_of(atom.operands, [&](const Polynomial& operand) {
             return can_afford(operand, needs);
           });
  });
}

TermId Shortcut::term_for(const Polynomial& formula, const std::set<AtomId>& needed) {
  const auto term = term_of(source.program, formula, source.algebra, needed);
  if (!term) throw TooComplex();
  return *term;
}

TermId Shortcut::written(const Polynomial& formula) {
  return named(term_for(formula, affordable_));
}

TermId Shortcut::written_strictly(const Polynomial& formula) {
  std::set<AtomId> needed = formula.atoms();
  needed.insert(affordable_.begin(), affordable_.end());
  return named(term_for(formula, needed));
}

AtomId Shortcut::variable_for(TermId term) {
  if (const auto* local = source.program.as<Local>(term))
    return source.algebra.variable(local->variable);
  bindings.push_back({source.program.fresh(Type()), term});
  return source.algebra.variable(bindings.back().variable);
}

Polynomial Shortcut::formula_for(TermId term) {
  if (const auto* numeral = source.program.as<Numeral>(term)) return mpq_class(numeral->value);
  return variable_for(term);
}

TermId Shortcut::test(std::size_t least_rounds) {
  Program& program = source.program;
  // A formula with a negative coefficient is written as a subtraction, which stops at 0.
  std::vector<TermId> tests;
  for (const auto& [margin, fall] : guards_) {
    const mpz_class spent = fall > 0 ? mpz_class(fall * (least_rounds - 1)) : mpz_class(0);
    tests.push_back(term_for(margin - mpq_class(spent), at_hand_));
  }
  for (const Polynomial& formula : positive_) tests.push_back(term_for(formula, affordable_));
  TermId all = tests.back();
  for (const TermId earlier : tests | std::views::reverse | std::views::drop(1))
    all = program.add(Match{earlier, program.numeral(0), program.fresh(Type()), all});
  for (const Binding& binding :
       std::span(bindings).first(bindings_for_test_) | std::views::reverse) {
    if (source.free.occurs(binding.variable, all))
      all = program.add(Let{binding.variable, binding.value, all});
  }
  return all;
}

TermId Shortcut::body(TermId result) { return source.program.let(bindings, result); }

}  // namespace ctc::backend
