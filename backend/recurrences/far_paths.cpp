#include "backend/recurrences/far_paths.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "backend/closed_forms/formulas.hpp"
#include "base/visit.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr int most_numbers_in_record = 16;
constexpr int most_terms_on_path = 1500;
constexpr int deepest_helper = 4;

bool is_flat_within(Type type, int& room) {
  if (--room < 0 || type.is_function()) return false;
  return type.is_number() ||
         (type.constructors().size() == 1 &&
          std::ranges::all_of(type.constructors().front().fields,
                              [&](Type field) { return is_flat_within(field, room); }));
}

void add_needs(Traced& value, const std::set<AtomId>& more) {
  value.needs.insert(more.begin(), more.end());
}

/// Where a term stands in the definition whose path is followed.
struct Standing {
  bool is_tail = false;
  bool is_on_path = true;  ///< It is under no test that was left open.
  int helpers = 0;

  [[nodiscard]] Standing inside() const { return {false, is_on_path, helpers}; }
};

class PathReader {
 public:
  PathReader(SummarisedProgram& source, DefinitionId owner, FarPath& path)
      : source_(source),
        program_(source.program),
        algebra_(source.algebra),
        owner_(owner),
        path_(path) {}

  Traced enter(DefinitionId id, const std::vector<Traced>& arguments, Standing standing) {
    const Definition& definition = program_.definitions[id];
    for (std::size_t index = 0; index < arguments.size(); ++index)
      values_[definition.parameters[index]] = arguments[index];
    return read(definition.body, standing);
  }

 private:
  Traced read(TermId term, Standing standing) {
    if (--room_ < 0 || program_.type_of(term).is_function()) throw TooComplex();
    return by_cases(
        program_.terms[term].form, [&](const Local& local) { return values_.at(local.variable); },
        [](const Numeral& numeral) { return Traced{mpq_class(numeral.value)}; },
        [&](const Operation& form) { return operation(form, standing); },
        [&](const Let& let) {
          values_[let.variable] = read(let.value, standing.inside());
          return read(let.body, standing);
        },
        [&](const Match& form) { return match(form, standing); },
        [&](const Construct& form) { return construct(form, standing); },
        [&](const Case& form) { return cases(form, standing); },
        [&](const auto&) { return call(term, standing); });
  }

  Traced operation(const Operation& form, Standing standing) {
    // A remainder may be taken of all the branches at once.
    const Traced left = read(form.operands.front(),
                             form.primitive == Primitive::Remainder ? standing : standing.inside());
    const Traced right =
        form.operands.size() > 1 ? read(form.operands[1], standing.inside()) : Traced{};
    Traced result = computed(formula_of(form.primitive, left.value, right.value, algebra_));
    add_needs(result, left.needs);
    add_needs(result, right.needs);
    return result;
  }

  Traced computed(const Polynomial& value) {
    return traced(path_.conditions.settled(as_remainder(value)), algebra_);
  }

  /// A remainder that was written as a loop tests its dividend first.
  Polynomial as_remainder(const Polynomial& value) {
    const Atom* choice = algebra_.as(Atom::Kind::Choice, value);
    if (choice == nullptr || choice->operands[1] != 0) return value;
    const Atom* remainder = algebra_.as(Atom::Kind::Remainder, choice->operands[2]);
    return remainder != nullptr && remainder->operands[0] == choice->operands[0]
               ? choice->operands[2]
               : value;
  }

  Traced construct(const Construct& form, Standing standing) {
    Traced result;
    Polynomials fields;
    for (const TermId term : form.fields) {
      const Traced field = read(term, standing.inside());
      fields.push_back(field.value);
      add_needs(result, field.needs);
    }
    result.value = algebra_.construct(form.type, form.constructor, fields);
    return result;
  }

  Traced cases(const Case& form, Standing standing) {
    if (form.arms.size() != 1) throw TooComplex();
    const Traced record = read(form.scrutinee, standing.inside());
    const Atom* atom = algebra_.as(Atom::Kind::Construct, record.value);
    if (atom == nullptr) throw TooComplex();
    const Arm& arm = form.arms.front();
    for (std::size_t index = 0; index < arm.fields.size(); ++index)
      values_[arm.fields[index]] = {atom->operands[index]};
    Traced result = read(arm.body, standing);
    add_needs(result, record.needs);
    return result;
  }

  Traced match(const Match& form, Standing standing) {
    const Traced number = read(form.scrutinee, standing.inside());
    values_[form.predecessor] = {number.value - 1};
    std::optional<bool> takes_zero = path_.conditions.decide(number.value);
    if (standing.is_tail) takes_zero = turn(form, number, takes_zero);
    Traced result = takes_zero ? read(*takes_zero ? form.if_zero : form.if_successor, standing)
                               : either(form, number.value, {false, false, standing.helpers});
    add_needs(result, number.needs);
    return result;
  }

  Traced either(const Match& form, const Polynomial& number, Standing standing) {
    if (!program_.type_of(form.if_zero).is_number()) throw TooComplex();
    const Traced if_zero = read(form.if_zero, standing);
    const Traced otherwise = read(form.if_successor, standing);
    Traced result = computed(algebra_.choice(number, if_zero.value, otherwise.value));
    for (const AtomId need : if_zero.needs) {
      if (otherwise.needs.contains(need)) result.needs.insert(need);
    }
    return result;
  }

  /// Whether the path takes the branch for 0, unless it goes on through both.
  std::optional<bool> turn(const Match& form, const Traced& number, std::optional<bool> known) {
    if (known) {
      path_.turns.push_back({*known, path_.conditions.size()});
      return known;
    }
    if (has_result(algebra_.leaves_of(number.value))) return std::nullopt;
    const bool zero_recurses = recurses(form.if_zero);
    const bool successor_recurses = recurses(form.if_successor);
    // If both do, a parameter that is matched is taken to be large.
    if (zero_recurses == successor_recurses &&
        !(zero_recurses && algebra_.as_shifted(number.value)))
      return std::nullopt;
    const bool takes_zero = !successor_recurses;
    const TermId exit = takes_zero ? form.if_successor : form.if_zero;
    std::optional<Polynomial> exit_sum = as_sum(exit);
    path_.conditions.assume(number.value, takes_zero);
    path_.tests_need.insert(number.needs.begin(), number.needs.end());
    path_.turns.push_back({takes_zero, path_.conditions.size(), reads_of(exit),
                           zero_recurses && successor_recurses, std::move(exit_sum)});
    return takes_zero;
  }

  std::optional<Polynomial> as_sum(TermId term) {
    const auto* sum = program_.as<Operation>(term);
    if (sum == nullptr || sum->primitive != Primitive::Add) return std::nullopt;
    return Algebra::unless_too_complex([&] { return read(term, {.is_on_path = false}).value; });
  }

  std::set<AtomId> reads_of(TermId term) {
    std::set<AtomId> leaves;
    for (const VariableId variable : source_.free.of(term))
      leaves.merge(algebra_.leaves_of(values_.at(variable).value));
    return leaves;
  }

  [[nodiscard]] bool has_result(const std::set<AtomId>& leaves) const {
    return std::ranges::any_of(leaves, [&](AtomId leaf) { return results_.contains(leaf); });
  }

  bool calls_group(TermId term) {
    if (const auto known = calls_group_.find(term); known != calls_group_.end())
      return known->second;
    const auto* global = program_.as<Global>(term);
    bool found = global != nullptr && source_.groups.together(owner_, global->definition);
    for_each_child(program_.terms[term].form,
                   [&](TermId child) { found = found || calls_group(child); });
    return calls_group_[term] = found;
  }

  bool recurses(TermId term) {
    return calls_group(term) || (!results_.empty() && has_result(reads_of(term)));
  }

  Traced call(TermId term, Standing standing) {
    const CallShape shape = call_shape_of(program_, term);
    if (shape.callee == nullptr || !shape.rest.empty()) throw TooComplex();
    std::vector<Traced> arguments;
    for (const TermId argument : shape.direct)
      arguments.push_back(read(argument, standing.inside()));
    if (source_.groups.together(owner_, shape.callee_id))
      return group_call(shape.callee_id, std::move(arguments), program_.type_of(term), standing);
    if (!arguments.empty() && standing.helpers < deepest_helper &&
        !source_.written_groups.around(shape.callee_id).cyclic) {
      Traced result;
      const auto opened = Algebra::unless_too_complex([&] {
        result = enter(shape.callee_id, arguments, {false, false, standing.helpers + 1});
        return result.value;
      });
      if (opened) return result;
    }
    return closed_call(shape.callee_id, arguments);
  }

  Traced closed_call(DefinitionId callee, const std::vector<Traced>& arguments) {
    Polynomials values;
    for (const Traced& argument : arguments) values.push_back(argument.value);
    Traced result = computed(algebra_.call(callee, values));
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      if (source_.demand.of(callee)[index]) add_needs(result, arguments[index].needs);
    }
    return result;
  }

  Traced group_call(DefinitionId callee, std::vector<Traced> arguments, Type type,
                    Standing standing) {
    if (!standing.is_on_path || !is_flat(type)) throw TooComplex();
    const Polynomial result =
        flat_value(type, algebra_, [&] { return *results_.insert(algebra_.unknown()).first; });
    path_.calls.push_back({callee, std::move(arguments), result, standing.is_tail});
    return traced(result, algebra_);
  }

  SummarisedProgram& source_;
  const Program& program_;
  Algebra& algebra_;
  DefinitionId owner_;
  FarPath& path_;
  std::unordered_map<VariableId, Traced> values_;
  std::unordered_map<TermId, bool> calls_group_;
  std::set<AtomId> results_;
  int room_ = most_terms_on_path;
};

}  // namespace

Traced traced(const Polynomial& value, const Algebra& algebra) {
  Traced result{value};
  if (const Atom* record = algebra.as(Atom::Kind::Construct, value)) {
    for (const Polynomial& field : record->operands)
      add_needs(result, traced(field, algebra).needs);
  } else if ((value - value.constant_term()).has_no_negative_coefficient()) {
    for (const auto& [monomial, coefficient] : value.terms()) {
      if (monomial.size() == 1) result.needs.insert(monomial.front());
    }
  }
  return result;
}

bool is_flat(Type type) {
  int room = most_numbers_in_record;
  return is_flat_within(type, room);
}

Polynomial flat_value(Type type, Algebra& algebra, const std::function<AtomId()>& next) {
  if (type.is_number()) return next();
  Polynomials fields;
  for (const Type field : type.constructors().front().fields)
    fields.push_back(flat_value(field, algebra, next));
  return algebra.construct(type, 0, fields);
}

Polynomials numbers_in(const Polynomial& value, Type type, const Algebra& algebra) {
  if (type.is_number()) return {value};
  const Atom* record = algebra.as(Atom::Kind::Construct, value);
  if (record == nullptr) throw TooComplex();
  Polynomials numbers;
  for (std::size_t index = 0; index < record->operands.size(); ++index) {
    const Polynomials more =
        numbers_in(record->operands[index], type.constructors().front().fields[index], algebra);
    numbers.insert(numbers.end(), more.begin(), more.end());
  }
  return numbers;
}

void follow(SummarisedProgram& source, DefinitionId callee, const std::vector<Traced>& arguments,
            FarPath& path) {
  path.calls.clear();
  path.result = PathReader(source, callee, path).enter(callee, arguments, {.is_tail = true});
  // A `let` may have named a call before the tests that guard it.
  for (GroupCall& call : path.calls) {
    for (Traced& argument : call.arguments)
      argument.value = path.conditions.settled(argument.value);
  }
}

}  // namespace ctc::backend
